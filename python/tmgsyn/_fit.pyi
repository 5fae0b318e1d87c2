def fit(
    sweeps: list[tuple[str, list[list[float]]]],
    values: dict[str, float],
    unit: str,
    driving_force: float | None,
    /,
) -> tuple[str, str, list[float]]: ...
