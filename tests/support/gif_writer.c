#include "tests/support/gif_writer.h"

#include <check.h>
#include <string.h>

const GifColorType *grey_palette(void) {
    static GifColorType palette[256];
    for (int i = 0; i < 256; i++) {
        palette[i] = (GifColorType){i, i, i};
    }
    return palette;
}

static void write_rows(GifFileType *gif, const test_gif_frame_t *frame, int first, int step) {
    for (int y = first; y < frame->height; y += step) {
        GifPixelType row[1024];
        memcpy(row, frame->indices + y * frame->width, frame->width);
        ck_assert(EGifPutLine(gif, row, frame->width) == GIF_OK);
    }
}

static void write_frame(GifFileType *gif, const test_gif_frame_t *frame) {
    const GraphicsControlBlock control = {frame->disposal, false, frame->delay,
                                          frame->has_transparency ? 0 : NO_TRANSPARENT_COLOR};
    GifByteType bytes[4];
    EGifPutExtension(gif, GRAPHICS_EXT_FUNC_CODE, (int)EGifGCBToExtension(&control, bytes), bytes);
    ck_assert(EGifPutImageDesc(gif, frame->left, frame->top, frame->width, frame->height,
                               frame->is_interlaced, NULL) == GIF_OK);
    if (!frame->is_interlaced) {
        write_rows(gif, frame, 0, 1);
        return;
    }
    // These four passes are the interlace order of GIF89a, appendix E.
    write_rows(gif, frame, 0, 8);
    write_rows(gif, frame, 4, 8);
    write_rows(gif, frame, 2, 4);
    write_rows(gif, frame, 1, 2);
}

void write_gif_file(const char *path, int width, int height, const GifColorType *palette,
                    int repeats, const test_gif_frame_t *frames, size_t frame_count) {
    int error;
    GifFileType *gif = EGifOpenFileName(path, false, &error);
    ColorMapObject *colours = GifMakeMapObject(256, palette);
    ck_assert(gif != NULL && colours != NULL);
    EGifSetGifVersion(gif, true);
    ck_assert(EGifPutScreenDesc(gif, width, height, 8, 0, colours) == GIF_OK);
    if (repeats != NO_LOOP_EXTENSION) {
        EGifPutExtensionLeader(gif, APPLICATION_EXT_FUNC_CODE);
        EGifPutExtensionBlock(gif, 11, "NETSCAPE2.0");
        EGifPutExtensionBlock(gif, 3, (const uint8_t[]){1, repeats & 0xFF, repeats >> 8});
        EGifPutExtensionTrailer(gif);
    }
    for (size_t i = 0; i < frame_count; i++) {
        write_frame(gif, &frames[i]);
    }
    GifFreeMapObject(colours);
    ck_assert(EGifCloseFile(gif, &error) == GIF_OK);
}
