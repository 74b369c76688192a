// Makes stdio functions, such as fwrite and fprintf, work on the simulated devices.
//
// glibc's stdio calls read and write internally, where LD_PRELOAD cannot replace them. However,
// every file stream makes those calls through one of two tables of function pointers, which glibc
// exports. So this file patches those tables.
#ifndef FRONTENDS_FIRMWARE_LINUX_PRELOAD_STREAMS_H
#define FRONTENDS_FIRMWARE_LINUX_PRELOAD_STREAMS_H

// Patches glibc's tables with our read, write and seek functions. It is needed only in a process
// that has a simulated device open.
void streams_attach(void);

#endif
