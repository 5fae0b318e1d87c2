# Part of the library, so that linking tmgsyn::tmgsyn is all that a caller does.
target_sources(tmgsyn PRIVATE
  fit.cpp limits.cpp noise.cpp pool.cpp problem.cpp protocols.cpp search.cpp)
