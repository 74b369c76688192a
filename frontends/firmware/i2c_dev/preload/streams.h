// Makes stdio reach the devices.
//
// glibc calls read and write from inside, where no preloaded function can stand in. But every
// stream on a descriptor does so through one of two tables of functions, which it exports.
#ifndef FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_STREAMS_H
#define FRONTENDS_FIRMWARE_I2C_DEV_PRELOAD_STREAMS_H

// Puts our functions in those tables. Only a process that has a node open needs it.
void streams_attach(void);

#endif
