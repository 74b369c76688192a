// An experiment is a short trace with which `verify` tests one of the model's assumptions on a real
// chip. The files are in experiments/, which has a folder for each family, and each file is named
// after its assumption's id.
//
// A comment that begins with "#:" is a "mark". It says what role its line has in the experiment,
// such as that the byte read there is a result. docs/internals/experiments.md lists the marks.
#ifndef FRONTENDS_HARDWARE_EXPERIMENT_H
#define FRONTENDS_HARDWARE_EXPERIMENT_H

#include "base/text.h"
#include "sim/board.h"

typedef struct {
    const char *family; // the folder's name, which is the name of the family's first part
    const char *assumption;
    const char *text;
} experiment_file_t;

// All the experiments' files. The build generates this array, and ends it with a row of nulls.
extern const experiment_file_t EXPERIMENT_FILES[];

typedef enum {
    MARK_NONE,
    MARK_ANSWER, // the bytes that the transfer reads, or its ACK or NACK, are a result
    MARK_GIVEN,  // a precondition: the experiment stops unless the chip reads as the model does
    MARK_START,  // the next time is measured from this transfer
    MARK_TIME,   // this read is repeated until it is not 00h, and the time taken is a result
    MARK_WATCH   // what the user sees during this wait is a result
} step_mark_t;

typedef enum {
    STEP_TRANSFER,
    STEP_WAIT,
    STEP_BY_HAND, // the user must change a pin, or switch the power off and on
    STEP_FAULT    // makes an LED open in the model only; the real board must have one already
} step_kind_t;

enum { MAX_STEPS = 64, MAX_STEP_READ = 4 };

typedef struct {
    step_kind_t kind;
    step_mark_t mark;
    text_t label; // the text after the mark's keyword, which describes the result
    size_t write_length, read_length;
    uint8_t out[PAGE_BYTES];
    uint64_t wait_ns;
    event_t event; // the event of a STEP_BY_HAND or a STEP_FAULT
} experiment_step_t;

typedef struct {
    const char *assumption;
    text_t parts;            // the parts that the experiment is for; empty means the whole family
    bool needs_empty_places; // the experiment needs a board with places where no LED is fitted
    size_t step_count;
    experiment_step_t steps[MAX_STEPS];
} experiment_t;

// Parses an experiment's file. Returns false if the file has an error, which the test suite should
// have caught, or if a temporary file cannot be made.
bool experiment_read(experiment_t *experiment, const experiment_file_t *file, problem_t *problem);

bool experiment_is_for(const experiment_t *experiment, const experiment_file_t *file,
                       const part_t *part);

bool experiment_needs_a_person(const experiment_t *experiment);

#endif
