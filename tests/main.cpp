#define BOOST_TEST_MODULE tmgsyn
#include <boost/test/unit_test.hpp>
