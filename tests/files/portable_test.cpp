// What stands in for libraries that some machines lack.
#include <string>

#include <boost/test/unit_test.hpp>

#include "scenario/sha256.hpp"
#include "system/numbers.hpp"

BOOST_AUTO_TEST_SUITE(files_portable)

// The digests are those of coreutils' sha256sum, at the lengths where the padding changes.
BOOST_AUTO_TEST_CASE(sha256_agrees_with_sha256sum) {
    const auto digest = [](std::size_t size) { return tmgsyn::sha256(std::string(size, '\xe9')); };
    BOOST_TEST(digest(0) == "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855");
    BOOST_TEST(digest(55) == "4360c08f65b8587805be341bb5578175f084778be8516ca7d454bb777c392817");
    BOOST_TEST(digest(56) == "122c3722de62b26d87b9c9052858242407aa9bf046f765b4f068b91aac77810d");
    BOOST_TEST(digest(64) == "c474a957abb73dee49898fdd83f1c6bbee90ea6044f30087a106653afd613297");
    BOOST_TEST(digest(1000) == "806d004c8140cb97eaa531c35d41c7209641b75e93d04813e7d256c28ef946ca");
}

#ifdef __cpp_lib_to_chars
BOOST_AUTO_TEST_CASE(the_stand_in_for_from_chars_agrees_with_it) {
    for (const std::string_view text :
         {"0.1",      "-.5e1", "5.",     "1e",     "1e+3x",
          "1,5",      "1 2",   "",       "-",      ".",
          "+1",       " 1",    "- 1",    "0x10",   "-inf",
          "Infinity", "1e999", "1e-999", "4e-320", "9007199254740993"}) {
        double expected = 7;
        double value = 7;
        const auto result = std::from_chars(text.begin(), text.end(), expected);
        BOOST_TEST((tmgsyn::from_chars_by_strtod(text, value) == result), text);
        BOOST_TEST(value == expected, text);
    }
}
#endif

BOOST_AUTO_TEST_SUITE_END()
