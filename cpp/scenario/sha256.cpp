// SHA-256, as FIPS 180-4 defines it.
#include "scenario/sha256.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace tmgsyn {
namespace {

using HashState = std::array<std::uint32_t, 8>;
constexpr std::size_t hash_block = 64;  // bytes

// The standard's constants: the first 32 bits after the point in the roots of the first primes.
template <std::size_t count>
std::array<std::uint32_t, count> prime_root_bits(double degree) {
    std::array<std::uint32_t, count> bits{};
    for (std::size_t found = 0, number = 2; found < count; ++number) {
        std::size_t divisor = 2;
        while (number % divisor != 0) ++divisor;
        if (divisor < number) continue;
        const double root = std::pow(static_cast<double>(number), 1 / degree);
        bits[found++] = static_cast<std::uint32_t>((root - std::floor(root)) * 0x1p32);
    }
    return bits;
}

// Takes in the whole blocks among the bytes.
void absorb_blocks(HashState& state, std::string_view bytes) {
    using std::rotr;
    static const auto constants = prime_root_bits<64>(3);
    for (; bytes.size() >= hash_block; bytes.remove_prefix(hash_block)) {
        std::array<std::uint32_t, 64> w{};
        for (std::size_t k = 0; k < hash_block; ++k)
            w[k / 4] = w[k / 4] << 8U | static_cast<unsigned char>(bytes[k]);
        for (std::size_t k = 16; k < w.size(); ++k) {
            const std::uint32_t far = w[k - 15];
            const std::uint32_t near = w[k - 2];
            w[k] = w[k - 16] + (rotr(far, 7) ^ rotr(far, 18) ^ far >> 3U) + w[k - 7] +
                   (rotr(near, 17) ^ rotr(near, 19) ^ near >> 10U);
        }
        HashState next = state;
        for (std::size_t k = 0; k < w.size(); ++k) {
            const auto [a, b, c, d, e, f, g, h] = next;
            const std::uint32_t first = h + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) +
                                        ((e & f) ^ (~e & g)) + constants[k] + w[k];
            const std::uint32_t second =
                (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
            next = {first + second, a, b, c, d + first, e, f, g};
        }
        for (std::size_t k = 0; k < state.size(); ++k) state[k] += next[k];
    }
}

}  // namespace

std::string sha256(std::string_view bytes) {
    HashState state = prime_root_bits<8>(2);
    absorb_blocks(state, bytes);
    std::string tail = std::string(bytes.substr(bytes.size() / hash_block * hash_block)) + '\x80';
    while (tail.size() % hash_block != hash_block - 8) tail += '\0';
    for (int shift = 56; shift >= 0; shift -= 8)
        tail += static_cast<char>(std::uint64_t{bytes.size()} * 8 >> shift);
    absorb_blocks(state, tail);
    return fmt::format("{:08x}", fmt::join(state, ""));
}

}  // namespace tmgsyn
