#include "model/still.h"

#include <string.h>

static void load_row_if_due(chip_t *chip, row_duties_t *row_duties) {
    if (chip->scan.tick == 0) {
        chip->scan.row = chip->scan.slot;
        row_duties(chip, chip->scan.row, chip->scan.duty);
    }
}

pins_t still_tick(chip_t *chip, row_duties_t *row_duties) {
    load_row_if_due(chip, row_duties);
    return scan_tick(&chip->scan);
}

static void credit_scans(chip_t *chip, uint64_t scans, row_duties_t *row_duties) {
    scan_t *scan = &chip->scan;
    for (unsigned row = 0; row < scan->rows; row++) {
        uint16_t duty[MAX_COLUMNS];
        row_duties(chip, row, duty);
        for (unsigned column = 0; column < scan->columns; column++) {
            scan_credit(scan, row * scan->columns + column, scans * duty[column]);
        }
    }
}

void still_advance(chip_t *chip, uint64_t ticks, row_duties_t *row_duties) {
    const uint32_t length = scan_length(&chip->scan);
    while (ticks > 0) {
        // A whole scan gives the same light whichever slot it starts from, so add whole scans by
        // multiplication. Leave at least one tick to be run normally, so that the current row's
        // duties get loaded into the scan.
        if (ticks > length && chip->scan.tick == 0) {
            // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a scan always has a length
            const uint64_t scans = (ticks - 1) / length;
            credit_scans(chip, scans, row_duties);
            ticks -= scans * length;
        }
        load_row_if_due(chip, row_duties);
        ticks -= scan_run(&chip->scan, ticks);
    }
}

void still_picture(const chip_t *chip, row_duties_t *row_duties, picture_t *picture) {
    memset(picture, 0, sizeof *picture);
    for (unsigned row = 0; row < chip->scan.rows; row++) {
        row_duties(chip, row, &picture->duty[(size_t)row * chip->scan.columns]);
    }
    picture->gain = chip->scan.gain;
}
