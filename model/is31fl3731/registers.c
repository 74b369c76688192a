// The register map of the IS31FL3731, from Tables 2 and 3 of its datasheet. Register C2h comes from
// the application note.
#include "model/is31fl3731/engine.h"
#include "model/register_table.h"

// clang-format off

static const register_spec_t COMMON[] = {
    // FDh reads back the selected page [3731-page-read].
    {0xFD, 0xFD, READ_WRITE, 0x00, ROLE_PAGE, .name = "Command"},
    {0},
};

static const register_spec_t FRAME[] = {
    {0x00, 0x11, READ_WRITE, 0x00, ROLE_ON_OFF, .name = "on/off"},
    {0x12, 0x23, READ_WRITE, 0x00, ROLE_BLINK,  .name = "blink"},
    {0x24, 0xB3, READ_WRITE, 0x00, ROLE_PWM,    .name = "PWM"},
    {0},
};

static const register_spec_t FUNCTION[] = {
    {0x00, 0x00, READ_WRITE, 0x00, ROLE_SETTING,  "Configuration", .fields = {
        BITS("MODE", 4, 3, MEANS("picture mode", "auto frame play (a movie)", "audio frame play")),
        BITS("FS",   2, 0, MEANS("a movie starts at frame #"))}},
    {0x01, 0x01, READ_WRITE, 0x00, ROLE_SETTING,  "Picture Display", .fields = {
        BITS("PFS", 2, 0, MEANS("picture mode shows frame #"))}},
    {0x02, 0x02, READ_WRITE, 0x00, ROLE_SETTING,  "Auto Play Control 1", .fields = {
        BITS("CNS", 6, 4, MEANS("endless", "1 loop", "# loops")),
        BITS("FNS", 2, 0, MEANS("all 8 frames in a loop", "1 frame in a loop",
                                "# frames in a loop"))}},
    {0x03, 0x03, READ_WRITE, 0x00, ROLE_SETTING,  "Auto Play Control 2", .fields = {
        TIME("FDT", 5, 0, CODING_MULTIPLE_OR_MOST, FRAME_DELAY_US,
             MEANS("each frame is shown for #"))}},
    {0x04, 0x04, READ_ONLY,  0x00, ROLE_RESERVED, .name = "Reserved"},
    {0x05, 0x05, READ_WRITE, 0x00, ROLE_SETTING,  "Display Option", .fields = {
        BIT("IC", 5, "each frame has its own duties", "every frame uses frame 0's duties"),
        BIT("BE", 3, "blinking is off", "LEDs with a blink bit blink"),
        TIME("BPT", 2, 0, CODING_MULTIPLE, BLINK_US,
             MEANS("no blink period", "one blink every #"))}},
    {0x06, 0x06, READ_WRITE, 0x00, ROLE_SETTING,  "Audio Synchronization", .fields = {
        BIT("AE", 0, "audio does not change the brightness", "audio modulates the brightness")}},
    {0x07, 0x07, READ_ONLY,  0x00, ROLE_STATUS,   "Frame State", .fields = {
        BIT("INT", 4, "no end of a movie is reported", "the movie ended; a read clears this"),
        BITS("CFD", 2, 0, MEANS("frame # is on display"))}},
    {0x08, 0x08, READ_WRITE, 0x00, ROLE_SETTING,  "Breath Control 1", .fields = {
        TIME("FOT", 6, 4, CODING_DOUBLING, FADE_US, MEANS("fade out in #")),
        TIME("FIT", 2, 0, CODING_DOUBLING, FADE_US, MEANS("fade in over #"))}},
    {0x09, 0x09, READ_WRITE, 0x00, ROLE_SETTING,  "Breath Control 2", .fields = {
        BIT("B_EN", 4, "frames change without a fade", "frames fade out and in as they change"),
        TIME("ET", 2, 0, CODING_DOUBLING, EXTINGUISH_US, MEANS("dark for # between frames"))}},
    {0x0A, 0x0A, READ_WRITE, 0x00, ROLE_CLOCK,    "Shutdown", .fields = {SSD_BIT}},
    {0x0B, 0x0B, READ_WRITE, 0x00, ROLE_SETTING,  "AGC Control", .fields = {
        BIT("AGCM", 4, "slow gain control", "fast gain control"),
        BIT("AGC",  3, "automatic gain control is off", "automatic gain control is on"),
        BITS("AGS", 2, 0, MEANS("0 dB audio gain", "3 dB audio gain", "6 dB audio gain",
                                "9 dB audio gain", "12 dB audio gain", "15 dB audio gain",
                                "18 dB audio gain", "21 dB audio gain"))}},
    {0x0C, 0x0C, READ_WRITE, 0x00, ROLE_SETTING,  "Audio ADC Rate", .fields = {
        TIME("AAR", 7, 0, CODING_MULTIPLE_OR_MOST, ADC_PERIOD_US,
             MEANS("audio is sampled every #"))}},
    {0xC2, 0xC2, READ_WRITE, 0x00, ROLE_SETTING,  "Ghost Image Prevention", .fields = {
        BIT("GEN", 4, "the pins float during blanking", "the pins go to VCC/2 during blanking")}},
    {0},
};

#define FRAME_PAGE {"frame", FRAME, .random = true}

const register_map_t IS31FL3731_MAP = {
    .pages = {FRAME_PAGE, FRAME_PAGE, FRAME_PAGE, FRAME_PAGE,
              FRAME_PAGE, FRAME_PAGE, FRAME_PAGE, FRAME_PAGE,
              [FUNCTION_PAGE] = {"function", FUNCTION, .random = false}},
    .common = COMMON,
};

// clang-format on
