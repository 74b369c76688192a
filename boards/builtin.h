// The built-in boards that are stored as files. The build generates their table.
#ifndef BOARDS_BUILTIN_H
#define BOARDS_BUILTIN_H

// The files of boards/builtin/, which are compiled into the program. An entry with a null name
// ends the array.
typedef struct {
    const char *name;
    const unsigned char *json;
} builtin_t;
extern const builtin_t BUILTIN_BOARDS[];

#endif
