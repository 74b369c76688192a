// Tests the recognition of firmware images on the outside captures. If one of them were mistaken
// for an image, `is31sim FILE` would not replay it.
#include "tests/frontends/firmware/image/no_image.h"
#include "tests/support/suite.h"

START_TEST(no_real_capture_is_mistaken_for_an_image) {
    assert_no_image_in("$IS31SIM_SHARED/captures");
}
END_TEST

int main(void) {
    return RUN_TESTS(no_real_capture_is_mistaken_for_an_image);
}
