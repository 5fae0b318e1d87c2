# Part of the library, so that linking tmgsyn::tmgsyn is all that a caller does.
target_sources(tmgsyn PRIVATE pool.cpp problem.cpp search.cpp)
