// Fuzzes the readers of firmware images: Intel HEX, raw binaries, ELF, DfuSe and UF2.
#include "frontends/firmware/image/usb_identity.h"

#include <stdlib.h>

#include "tests/fuzz/bundle.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static image_t image;
    problem_t problem;
    put_file("input", (text_t){(const char *)data, size});
    const bool looks_like_one = is_image_file("input");
    if (!image_read(&image, "input", &problem)) {
        require_printable(problem.message);
    } else if (image.size == 0 || image.size > UINT32_MAX - image.start ||
               image.built_for == NULL || image.eeprom_size > IMAGE_EEPROM_SIZE ||
               !looks_like_one) {
        abort();
    } else {
        usb_descriptors_t descriptors;
        image_find_descriptors(&image, &descriptors);
        for (size_t i = 0; i < descriptors.name_count; i++) {
            require_printable(descriptors.names[i]);
        }
    }
    require_printable(image.device);
    image_free(&image);
    return 0;
}
