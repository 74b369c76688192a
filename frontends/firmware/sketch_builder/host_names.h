// The host's C library declares names that an AVR's does not, such as y0, gamma and index, and
// sketches use those for their own globals.
#ifndef FRONTENDS_FIRMWARE_SKETCH_BUILDER_HOST_NAMES_H
#define FRONTENDS_FIRMWARE_SKETCH_BUILDER_HOST_NAMES_H

// For each such global of the sketch, this renames the host's own in the system headers, in place.
void hide_host_names(char *preprocessed);

#endif
