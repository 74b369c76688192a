// Only the names, as libraries that speak both buses include it. Nothing is on this one.
#ifndef IS31SIM_ARDUINO_SPI_H
#define IS31SIM_ARDUINO_SPI_H

#include "Arduino.h"

enum { SPI_MODE0, SPI_MODE1, SPI_MODE2, SPI_MODE3 };

class SPISettings;
class SPIClass;
extern SPIClass SPI;

#endif
