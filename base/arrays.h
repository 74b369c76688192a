// Counts the elements of an array.
#ifndef BASE_ARRAYS_H
#define BASE_ARRAYS_H

// `array` must be an array and not a pointer. The compiler warns if it is a pointer.
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif
