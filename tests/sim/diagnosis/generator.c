#include "tests/sim/diagnosis/generator.h"

#include <stdio.h>
#include <string.h>

#include "tests/support/suite.h"

enum { MOST_LEDS = 351, FRAME_CHOICE = 0x01 };

typedef struct {
    FILE *out;
    const show_t *show;
    const style_t *style;
    const part_sheet_t *facts;
    mistakes_t mistakes;
    uint64_t seed;
    unsigned chip;
    int pages[2]; // the page that is selected on each chip, or -1
    // The duties that were last sent, for each chip and for each of the two frames that a
    // double-buffered 3731 alternates between.
    uint8_t sent[2][2][MOST_LEDS];
    bool is_drawing;
} generator_t;

static bool makes(const generator_t *writer, mistake_t mistake) {
    return (writer->mistakes & only(mistake)) != 0;
}

static bool chance(uint64_t *seed, unsigned one_in) {
    return random_below(seed, one_in) == 0;
}

show_t random_show(uint64_t *seed, chip_kind_t kind) {
    show_t show = {.kind = kind, .chip_count = chance(seed, 3) ? 2 : 1};
    show.frame_count = 3 + (unsigned)random_below(seed, 3);
    show.pattern = (pattern_t)random_below(seed, PATTERNS);
    show.by_on_off_bits = CHIPS[kind].on_off.count > 0 && chance(seed, 6);
    show.seed = random_below(seed, UINT32_MAX);
    return show;
}

style_t random_style(uint64_t *seed, const show_t *show) {
    static const unsigned BURSTS[] = {1, 3, 8, 12, 16, 24, 31, 32, 63, 255};
    static const unsigned PAUSES_US[] = {0, 0, 300, 2000, 7000};
    static const unsigned FRAMES_MS[] = {0, 2, 16, 40, 300};
    style_t style = {.burst = BURSTS[random_below(seed, COUNT_OF(BURSTS))]};
    style.pause_us = PAUSES_US[random_below(seed, COUNT_OF(PAUSES_US))];
    style.frame_ms = FRAMES_MS[random_below(seed, COUNT_OF(FRAMES_MS))];
    style.speed_khz = chance(seed, 3) ? 100 : 400;
    bool *const flags[] = {
        &style.selects_each_time, &style.backwards,  &style.only_changes, &style.double_buffered,
        &style.resends_on_off,    &style.probes,     &style.resets,       &style.retries,
        &style.has_other_devices, &style.is_capture, &style.names_chips};
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        *flags[i] = chance(seed, 3);
    }
    style.double_buffered = style.double_buffered && show->kind == CHIP_3731;
    // Firmware that sends only changes must pause between pictures. Otherwise nothing would show
    // where one update ends and the next begins.
    style.only_changes = style.only_changes && style.frame_ms >= 16;
    style.seed = random_below(seed, UINT32_MAX);
    return style;
}

// ---- The bus.

static uint8_t address_of(const generator_t *writer) {
    const uint8_t address = writer->facts->addresses[writer->chip];
    if (makes(writer, SHIFTS_ADDRESS_RIGHT)) {
        return address >> 1;
    }
    return makes(writer, SHIFTS_ADDRESS_LEFT) ? (address << 1) & 0x7F : address;
}

static void talk_to_others(generator_t *writer) {
    const char *seen = writer->style->is_capture ? "seen " : "";
    static const char *const TRANSFERS[] = {"w9@0x3C 0x40 0xFD 1 0xFE 0xC5 4 5 6 7",
                                            "w2@0x68 0xFD 0x01", "w1@0x68 0x3B r2 0x01 0x02",
                                            "w3@0x57 0x00 0x10 0x22\nwait 5ms"};
    const unsigned which = (unsigned)random_below(&writer->seed, COUNT_OF(TRANSFERS));
    if (which != 2 || writer->style->is_capture) {
        fprintf(writer->out, "%s%s%s\n", seen, TRANSFERS[which], which == 2 ? ":nack" : "");
    }
}

static void send(generator_t *writer, uint8_t reg, const uint8_t *data, unsigned count) {
    const bool counts =
        makes(writer, ADDS_COUNT) && (count > 1 || writer->style->selects_each_time);
    const bool pads = makes(writer, ADDS_ZERO);
    const unsigned copies =
        writer->style->retries && reg < 0xF0 && writer->is_drawing && chance(&writer->seed, 8) ? 2
                                                                                               : 1;
    for (unsigned copy = 0; copy < copies; copy++) {
        fprintf(writer->out, "%sw%u@0x%02X%s 0x%02X", writer->style->is_capture ? "seen " : "",
                1 + count + counts + pads, address_of(writer), pads ? " 0" : "", reg);
        if (counts) {
            fprintf(writer->out, " %u", count);
        }
        for (unsigned i = 0; i < count; i++) {
            fprintf(writer->out, " %u", data[i]);
        }
        fputc('\n', writer->out);
    }
}

static void select_page(generator_t *writer, uint8_t page) {
    const bool is_duties = writer->is_drawing && page == writer->facts->duties[0].page;
    if ((page == writer->pages[writer->chip] && !writer->style->selects_each_time) ||
        (makes(writer, FORGETS_PAGE) && is_duties)) {
        return;
    }
    if (makes(writer, UNLOCK_IS_REFUSED) && is_duties) {
        fprintf(writer->out, "seen w0@0x%02X:nack\n", address_of(writer));
    } else if (writer->facts->has_lock && !(makes(writer, LOSES_UNLOCK) && is_duties)) {
        send(writer, 0xFE, &(uint8_t){0xC5}, 1);
    }
    send(writer, 0xFD, &(uint8_t){makes(writer, COMPUTES_PAGE_0) ? 0 : page}, 1);
    writer->pages[writer->chip] = page;
}

static void set(generator_t *writer, setting_t setting) {
    select_page(writer, writer->facts->function_page);
    send(writer, setting.reg, &setting.value, 1);
}

// Writes a block of registers in the style's bursts. If `old` is not null, it holds the chip's
// present values, and bursts that would change nothing are skipped.
static void write_block(generator_t *writer, register_block_t block, const uint8_t *data,
                        const uint8_t *old) {
    const style_t *style = writer->style;
    const unsigned bursts = (block.count + style->burst - 1) / style->burst;
    const unsigned pause_at = (unsigned)random_below(&writer->seed, bursts + 1);
    for (unsigned i = 0; i < bursts; i++) {
        const unsigned first = (style->backwards ? bursts - 1 - i : i) * style->burst;
        unsigned count = block.count - first < style->burst ? block.count - first : style->burst;
        if (old != NULL && memcmp(data + first, old + first, count) == 0) {
            continue;
        }
        count -= makes(writer, SENDS_ONE_SHORT) && writer->is_drawing && block.count > 24;
        count = makes(writer, OVERFLOWS_WIRE) && writer->is_drawing && count > 31 ? 31 : count;
        if (i == pause_at && style->pause_us > 0) {
            fprintf(writer->out, "wait %uus\n", style->pause_us);
        } else if (i == pause_at && style->has_other_devices) {
            talk_to_others(writer);
        }
        select_page(writer, block.page);
        send(writer, (uint8_t)(block.first + first), data + first, count);
    }
}

static void fill_block(generator_t *writer, register_block_t block, uint8_t buffer, uint8_t value) {
    uint8_t data[256];
    memset(data, value, sizeof data);
    block.page += buffer;
    write_block(writer, block, data, NULL);
}

// ---- The pictures.

static uint8_t duty_of(const show_t *show, unsigned chip, unsigned frame, unsigned led) {
    // The duties include common burst lengths and the bytes of a page selection, to provoke false
    // findings.
    static const uint8_t LEVELS[] = {15, 7, 11, 23, 30, 31, 16, 0xC5, 0xFE, 1, 0xFF, 62};
    const unsigned leds = CHIPS[show->kind].leds;
    uint64_t seed = show->seed + 1000003ULL * (frame + 8 * chip) + 7919ULL * led;
    const uint8_t level = LEVELS[(show->seed + frame + 5ULL * chip) % COUNT_OF(LEVELS)];
    random_below(&seed, 2);
    if (led == 0 || led == leds - 1) {
        return led == 0 && frame + 1 == show->odd_frame ? 99 : level;
    }
    switch (show->pattern) {
    case GRADIENT:
        return (uint8_t)(level + led);
    case NOISE:
        return (uint8_t)random_below(&seed, 256);
    case SPARSE:
        return chance(&seed, 20) ? level : 0;
    case STRIPES:
        return led % 2 == 0 ? level : 0;
    default:
        return level;
    }
}

static void fill_on_off(const generator_t *writer, uint8_t buffer, uint8_t bits[24]) {
    memset(bits, 0xFF, 24);
    if (makes(writer, CLEARS_ONE_BIT) || (makes(writer, MASKS_ONE_FRAME) && buffer == 1)) {
        bits[0] = 0xFE;
    }
    for (unsigned byte = 0; makes(writer, SHIFTS_MASK) && byte < 24; byte += 2) {
        bits[byte] = 0;
    }
}

static void write_on_off(generator_t *writer, uint8_t buffer) {
    uint8_t bits[64];
    register_block_t block = writer->facts->on_off;
    memset(bits, 0xFF, sizeof bits);
    fill_on_off(writer, buffer, bits);
    block.page += buffer;
    block.count += makes(writer, LOOPS_TOO_FAR) ? 8 : 0;
    if (!makes(writer, SKIPS_ON_OFF)) {
        write_block(writer, block, bits, NULL);
    }
}

static void draw_with_bits(generator_t *writer, unsigned frame, uint8_t buffer) {
    uint8_t bits[24] = {0};
    register_block_t block = writer->facts->on_off;
    for (unsigned led = 0; led < writer->facts->leds; led++) {
        const bool is_end = led == 0 || led == writer->facts->leds - 1;
        bits[led / 8] |=
            (uint8_t)((is_end || (led * 7 + frame * 3 + writer->chip) % 11 < 4) << led % 8);
    }
    block.page += buffer;
    write_block(writer, block, bits, NULL);
}

static void draw_with_duties(generator_t *writer, unsigned frame, uint8_t buffer) {
    uint8_t duties[MOST_LEDS];
    uint8_t *sent = writer->sent[writer->chip][buffer];
    for (unsigned led = 0; led < writer->facts->leds; led++) {
        const bool is_dark =
            makes(writer, SCALES_TO_ZERO) || (makes(writer, SHIFTS_MASK) && led % 16 >= 8);
        duties[led] =
            is_dark ? 0
            : makes(writer, RUNS_BRIGHT)
                ? 0xFF
                : duty_of(writer->show, writer->chip, makes(writer, RESENDS_ALL) ? 0 : frame, led);
    }
    for (unsigned part = 0, done = 0; part < 2; done += writer->facts->duties[part++].count) {
        register_block_t block = writer->facts->duties[part];
        block.page += buffer;
        write_block(writer, block, duties + done, writer->style->only_changes ? sent + done : NULL);
    }
    memcpy(sent, duties, sizeof duties);
    if (writer->style->resends_on_off) {
        write_on_off(writer, buffer);
    }
}

static void draw(generator_t *writer, unsigned frame) {
    const uint8_t buffer =
        makes(writer, NEVER_FLIPS) ? 1 : writer->style->double_buffered && frame % 2 == 0;
    writer->is_drawing = true;
    if (writer->show->by_on_off_bits) {
        draw_with_bits(writer, frame, buffer);
    } else {
        draw_with_duties(writer, frame, buffer);
    }
    if (writer->style->double_buffered && !makes(writer, NEVER_FLIPS)) {
        set(writer, (setting_t){FRAME_CHOICE, buffer});
    }
    writer->is_drawing = false;
}

// ---- The set-up.

static void send_reset(generator_t *writer) {
    const char *seen = writer->style->is_capture ? "seen " : "";
    if (writer->show->kind == CHIP_3733) {
        select_page(writer, writer->facts->function_page);
        fprintf(writer->out, "%sw1@0x%02X 0x11 r1%s\n", seen, address_of(writer),
                *seen != '\0' ? " 0:nack" : "");
    } else if (writer->show->kind == CHIP_3741A) {
        set(writer, (setting_t){0x3F, 0xAE});
    }
    writer->pages[writer->chip] = -1;
}

static void reset(generator_t *writer) {
    if (makes(writer, WRITES_RESET)) {
        set(writer, (setting_t){0x11, 0xAE});
    } else if (writer->style->resets) {
        send_reset(writer);
    }
}

static void clear_buffer(generator_t *writer, uint8_t buffer) {
    const part_sheet_t *facts = writer->facts;
    const bool by_bits = writer->show->by_on_off_bits;
    for (unsigned part = 0; part < 2; part++) {
        fill_block(writer, facts->duties[part], buffer, by_bits ? 60 : 0);
        if (!makes(writer, SKIPS_SCALING)) {
            fill_block(writer, facts->scaling[part], 0, 0x30);
        }
    }
    fill_block(writer, facts->blink, buffer, 0);
    if (by_bits) {
        fill_block(writer, facts->on_off, buffer, 0);
    } else {
        write_on_off(writer, buffer);
    }
}

static void set_up(generator_t *writer) {
    const part_sheet_t *facts = writer->facts;
    if (writer->style->probes) {
        fprintf(writer->out, "%sw0@0x%02X\n", writer->style->is_capture ? "seen " : "",
                address_of(writer));
    }
    reset(writer);
    if (makes(writer, WAKES_FIRST)) {
        set(writer, facts->wake);
    }
    for (unsigned buffer = 0; buffer <= writer->style->double_buffered; buffer++) {
        clear_buffer(writer, (uint8_t)buffer);
    }
    for (unsigned i = 0;
         i < 2 && facts->de_ghosting[i].value != 0 && !makes(writer, SKIPS_DE_GHOSTING); i++) {
        set(writer, facts->de_ghosting[i]);
    }
    if (facts->current.value != 0 && !makes(writer, SKIPS_CURRENT)) {
        set(writer, (setting_t){facts->current.reg,
                                makes(writer, RUNS_BRIGHT) || makes(writer, SKIPS_DE_GHOSTING)
                                    ? 0xFF
                                    : facts->current.value});
    }
    if (makes(writer, BREATHES_ON_STILL)) {
        set(writer, (setting_t){0x09, 0x13});
    }
    if (!makes(writer, SKIPS_RUN_BIT)) {
        set(writer, facts->wake);
    }
}

static void declare(const generator_t *writer) {
    if (makes(writer, ENABLES_UNFITTED)) {
        fputs("board adafruit-charliewing\n", writer->out);
    } else if (makes(writer, USES_OTHER_LIBRARY)) {
        fputs(writer->show->kind == CHIP_3733 ? "chip is31fl3731 0x74\n" : "chip is31fl3733 0x50\n",
              writer->out);
    }
    for (unsigned chip = 0; writer->style->names_chips && chip < writer->show->chip_count; chip++) {
        fprintf(writer->out, "chip %s 0x%02X\n",
                makes(writer, IGNORES_GAPS) ? "is31fl3736" : writer->facts->part,
                writer->facts->addresses[chip]);
    }
    fprintf(writer->out, "speed %uk\n%s", writer->style->speed_khz,
            makes(writer, LEAVES_SDB_LOW) ? "pin sdb 0\n" : "");
}

// Returns true if a mistake is due after this frame. Each mistake gets its own random frame, so two
// mistakes may come in either order, and close together or far apart.
static bool is_due(const generator_t *writer, mistake_t mistake, unsigned frame) {
    uint64_t seed = writer->style->seed + mistake;
    random_below(&seed, 2);
    return makes(writer, mistake) && frame == random_below(&seed, writer->show->frame_count - 1);
}

static void plant_late_mistakes(generator_t *writer, unsigned frame) {
    const char *seen = writer->style->is_capture ? "seen " : "";
    if (is_due(writer, IS_REPLUGGED, frame)) {
        fputs("power cycle\n", writer->out);
        writer->pages[0] = writer->pages[1] = -1;
    }
    if (is_due(writer, RESETS_LATE, frame)) {
        send_reset(writer);
    }
    if (is_due(writer, OVERWRITES_RUN_BIT, frame)) {
        set(writer, (setting_t){0x00, 0x02});
    }
    if (is_due(writer, SHARES_WITH_EEPROM, frame)) {
        fprintf(writer->out, "%sw2@0x50 0x00 0x20 r2%s\n", seen, *seen != '\0' ? " 0 0:nack" : "");
    }
    if (is_due(writer, HAS_OPEN_JOINT, frame)) {
        fputs("fault open 0x50:SW1-CS1\nfault open 0x50:SW2-CS1\nfault open 0x50:SW3-CS1\n",
              writer->out);
    }
    // The firmware repeats the transfer that was not acknowledged, so nothing is lost.
    if (is_due(writer, IS_REFUSED_ONCE, frame)) {
        fprintf(writer->out, "seen w0@0x%02X:nack\nseen w0@0x%02X\n", address_of(writer),
                address_of(writer));
    }
}

void write_firmware(const char *path, const show_t *show, const style_t *style,
                    mistakes_t mistakes) {
    generator_t writer = {fopen(path, "w"), show, style, &CHIPS[show->kind], mistakes, style->seed,
                          .pages = {-1, -1}};
    ck_assert_ptr_nonnull(writer.out);
    const unsigned chips = makes(&writer, FORGETS_SECOND_CHIP) ? 1 : show->chip_count;
    declare(&writer);
    for (writer.chip = 0; writer.chip < chips; writer.chip++) {
        set_up(&writer);
    }
    for (unsigned frame = 0; frame < show->frame_count; frame++) {
        for (unsigned turn = 0; turn < chips; turn++) {
            writer.chip = style->backwards ? chips - 1 - turn : turn;
            if (writer.chip == 0 || !makes(&writer, STARVES_SECOND_CHIP)) {
                draw(&writer, frame);
            }
        }
        writer.chip = 0;
        plant_late_mistakes(&writer, frame);
        if (style->has_other_devices) {
            talk_to_others(&writer);
        }
        if (style->frame_ms > 0) {
            fprintf(writer.out, "wait %ums\n", style->frame_ms);
        }
    }
    fclose(writer.out);
}
