#include "frontends/picture/gif_file.h"

#include <gif_lib.h>
#include <string.h>

enum { BITS_PER_INDEX = 8 };

static int put_bytes(GifFileType *file, const GifByteType *bytes, int count) {
    return (int)fwrite(bytes, 1, (size_t)count, file->UserData);
}

// Writes the NETSCAPE2.0 extension, which sets how often the GIF loops. A count of 0 means for
// ever.
static bool put_looping(GifFileType *file) {
    static const char NAME[] = "NETSCAPE2.0";
    static const GifByteType FOR_EVER[] = {1, 0, 0};
    return EGifPutExtensionLeader(file, APPLICATION_EXT_FUNC_CODE) &&
           EGifPutExtensionBlock(file, sizeof NAME - 1, NAME) &&
           EGifPutExtensionBlock(file, sizeof FOR_EVER, FOR_EVER) && EGifPutExtensionTrailer(file);
}

gif_file_t *gif_file_begin(FILE *out, int width, int height) {
    GifFileType *file = EGifOpen(out, put_bytes, NULL);
    if (file == NULL) {
        return NULL;
    }
    EGifSetGifVersion(file, true);
    if (!EGifPutScreenDesc(file, width, height, BITS_PER_INDEX, 0, NULL) || !put_looping(file)) {
        gif_file_end(file);
        return NULL;
    }
    return file;
}

static bool put_timing(GifFileType *file, const gif_frame_t *frame) {
    const GraphicsControlBlock control = {.DisposalMode = DISPOSE_DO_NOT,
                                          .DelayTime = frame->hundredths,
                                          .TransparentColor =
                                              frame->is_first ? NO_TRANSPARENT_COLOR : UNCHANGED};
    GifByteType bytes[4];
    const int count = (int)EGifGCBToExtension(&control, bytes);
    return EGifPutExtension(file, GRAPHICS_EXT_FUNC_CODE, count, bytes);
}

bool gif_file_add(gif_file_t *file, const gif_frame_t *frame) {
    GifColorType colours[PALETTE_SIZE];
    memcpy(colours, frame->palette, sizeof colours);
    const ColorMapObject palette = {
        .ColorCount = PALETTE_SIZE, .BitsPerPixel = BITS_PER_INDEX, .Colors = colours};
    return put_timing(file, frame) &&
           EGifPutImageDesc(file, 0, 0, file->SWidth, file->SHeight, false, &palette) &&
           EGifPutLine(file, frame->indices, file->SWidth * file->SHeight);
}

bool gif_file_end(gif_file_t *file) {
    return EGifCloseFile(file, NULL);
}
