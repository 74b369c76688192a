#include "model/part.h"

static const rate_t RATE_3733[] = {{128000, 16, 128}}; // [breath-unit]
static const rate_t RATE_3731[] = {{115000, 45, 0}};   // [3731-scan]

// The datasheet times codes 0, 2 and 3; 1 and 4 are twice 0 and 3 [pfs-times].
static const rate_t RATES_3733B[MAX_RATES] = {
    {110000, 16, 150}, // 8.4 kHz
    {220000, 16, 150}, // 4.2 kHz
    {35000, 18, 156},  // 26.7 kHz
    {440000, 17, 149}, // 2.1 kHz
    {880000, 17, 149}, // 1.05 kHz
};

static const pull_t PULLS_3733[PULL_CODES] = {
    {0, false},    {500, false},  {1000, false},  {2000, false},
    {4000, false}, {8000, false}, {16000, false}, {32000, false},
};

static const pull_t PULL_UPS_3733B[PULL_CODES] = {
    {0, false},   {500, false}, {500, false},  {3000, true},
    {4000, true}, {8000, true}, {16000, true}, {32000, false},
};

// Code 4 is 68 kOhm as printed [b-pull-down].
static const pull_t PULL_DOWNS_3733B[PULL_CODES] = {
    {0, false},    {500, false}, {500, false},  {3000, true},
    {68000, true}, {8000, true}, {16000, true}, {32000, false},
};

#define PAGED_FAMILY                                                                               \
    .engine = ENGINE_PAGED, .rows = 12, .base_address = 0x50, .full_scale_volts = 840
#define ONE_RATE                                                                                   \
    .rate_count = 1, .rates = RATE_3733, .pull_ups = PULLS_3733, .pull_downs = PULLS_3733
#define PFS_RATES                                                                                  \
    .rate_count = MAX_RATES, .rates = RATES_3733B, .pull_ups = PULL_UPS_3733B,                     \
    .pull_downs = PULL_DOWNS_3733B

// The 3736B and 3737B borrow the 3733B's times and resistors [b-relatives].
const part_t PARTS[PART_COUNT] = {
    [PART_3733] = {"is31fl3733", PAGED_FAMILY, ONE_RATE, .columns = 0xFFFF, .addresses = 0xFFFF,
                   .test_mode = true},
    [PART_3733B] = {"is31fl3733b", PAGED_FAMILY, PFS_RATES, .columns = 0xFFFF, .addresses = 0xFFFF},
    [PART_3736] = {"is31fl3736", PAGED_FAMILY, ONE_RATE, .columns = 0x5555, .addresses = 0xFFFF},
    [PART_3736B] = {"is31fl3736b", PAGED_FAMILY, PFS_RATES, .columns = 0x5555, .addresses = 0xFFFF},
    [PART_3737] = {"is31fl3737", PAGED_FAMILY, ONE_RATE, .columns = 0x3F3F, .addresses = 0x8421},
    [PART_3737B] = {"is31fl3737b", PAGED_FAMILY, PFS_RATES, .columns = 0x3F3F, .addresses = 0x8421},
    [PART_3731] = {"is31fl3731", .engine = ENGINE_CHARLIE, .rows = 9, .columns = 0xFFFF,
                   .base_address = 0x74, .addresses = 0x000F, .full_scale_volts = 680,
                   .rate_count = 1, .rates = RATE_3731},
};

bool part_answers_at(const part_t *part, uint8_t address) {
    const unsigned offset = (unsigned)address - part->base_address;
    return offset < 16 && ((part->addresses >> offset) & 1);
}

unsigned part_column_of(const part_t *part, unsigned led) {
    unsigned pins = 0;
    for (unsigned slot = 0; slot <= led % COLUMNS; slot++) {
        pins += (part->columns >> slot) & 1U;
    }
    return pins;
}

unsigned part_column_count(const part_t *part) {
    return part_column_of(part, COLUMNS - 1);
}

int part_led_at(const part_t *part, unsigned row, unsigned column) {
    if (row < 1 || row > part->rows) {
        return -1;
    }
    for (unsigned led = (row - 1) * COLUMNS; led < row * COLUMNS; led++) {
        if (part_has_led(part, led) && part_column_of(part, led) == column) {
            return (int)led;
        }
    }
    return -1;
}
