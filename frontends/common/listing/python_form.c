// Writes a listing as a Python file that runs on CircuitPython, on MicroPython, and on Linux with
// smbus. Each table is a single bytes object, because a microcontroller has too little memory for
// thousands of tuples.
#include <inttypes.h>
#include <string.h>

#include "frontends/common/listing/form.h"

enum { BYTES_PER_LINE = 22, MAX_BYTES_BESIDE_COMMENT = 4 };

static const char OPENING[] =
    "#\n"
    "# Run this file to play it on the default I2C bus. Add --loop to repeat it endlessly.\n"
    "# Or call it from your own program:\n"
    "#\n"
    "#     import $name\n"
    "#     $name.show()               # or show(bus), with a busio.I2C, machine.I2C or SMBus\n"
    "#\n"
    "# A table is a series of records. Each record is a target byte, a count, and that many "
    "bytes.\n"
    "# The target is either the 7-bit address of the chip to write to, or WAIT, READ or SDB.\n"
    "import sys\n"
    "import time\n"
    "\n"
    "WAIT, READ, SDB = 0x80, 0x81, 0x82\n"
    "\n"
    "START = (\n"
    "    b\"\"\n";

static const char PLAYER[] =
    "\n"
    "\n"
    "def open_bus():\n"
    "    if sys.implementation.name == \"circuitpython\":\n"
    "        import board\n"
    "        import busio\n"
    "        return busio.I2C(board.SCL, board.SDA, frequency=BUS_HZ)\n"
    "    if sys.implementation.name == \"micropython\":\n"
    "        import machine\n"
    "        return machine.I2C(0, freq=BUS_HZ)\n"
    "    try:\n"
    "        from smbus2 import SMBus\n"
    "    except ImportError:\n"
    "        from smbus import SMBus\n"
    "    return SMBus(1)\n"
    "\n"
    "\n"
    "def transfer(bus, target, data):\n"
    "    if hasattr(bus, \"writeto\") and target == READ:\n"
    "        bus.readfrom_into(data[0], bytearray(data[1]))\n"
    "    elif hasattr(bus, \"writeto\"):\n"
    "        bus.writeto(target, data)\n"
    "    elif target == READ:\n"
    "        for _ in range(data[1]):\n"
    "            bus.read_byte(data[0])\n"
    "    elif len(data) == 1:\n"
    "        bus.write_byte(target, data[0])\n"
    "    else:\n"
    "        bus.write_i2c_block_data(target, data[0], list(data[1:]))\n"
    "\n"
    "\n"
    "def play(bus, table, set_sdb=None):\n"
    "    \"\"\"Plays one table. If given, set_sdb(address, level) must drive a chip's SDB pin.\n"
    "    The address 0xFF means every chip.\"\"\"\n"
    "    needs_lock = hasattr(bus, \"try_lock\")\n"
    "    while needs_lock and not bus.try_lock():\n"
    "        pass\n"
    "    try:\n"
    "        at = 0\n"
    "        while at < len(table):\n"
    "            target, data = table[at], table[at + 2:at + 2 + table[at + 1]]\n"
    "            at += 2 + len(data)\n"
    "            if target == WAIT:\n"
    "                time.sleep(int.from_bytes(data, \"little\") / 1000000)\n"
    "            elif target != SDB:\n"
    "                transfer(bus, target, data)\n"
    "            elif set_sdb:\n"
    "                set_sdb(data[0], data[1])\n"
    "    finally:\n"
    "        if needs_lock:\n"
    "            bus.unlock()\n"
    "\n"
    "\n"
    "def show(bus=None, loops=LOOPS, set_sdb=None):\n"
    "    \"\"\"Plays START once, and then LOOP `loops` times, or endlessly if `loops` is 0.\"\"\"\n"
    "    bus = open_bus() if bus is None else bus\n"
    "    play(bus, START, set_sdb)\n"
    "    played = 0\n"
    "    while LOOP and (loops == 0 or played < loops):\n"
    "        play(bus, LOOP, set_sdb)\n"
    "        played += 1\n"
    "\n"
    "\n"
    "if __name__ == \"__main__\":\n"
    "    show(loops=0 if \"--loop\" in getattr(sys, \"argv\", ()) else LOOPS or 1)\n";

static void begin(const listing_file_t *output) {
    print_comment_lines(output->out, "# ", output->settings.heading);
    print_with_names(output, OPENING);
}

static void add(const listing_file_t *output, const listing_record_t *record) {
    FILE *out = output->out;
    const bool is_short =
        record->count <= MAX_BYTES_BESIDE_COMMENT && strchr(record->comment, '\n') == NULL;
    if (!is_short) {
        print_comment_lines(out, "    # ", record->comment);
    }
    fprintf(out, "    b\"\\x%02X\\x%02zX", record->target, record->count);
    for (size_t i = 0; i < record->count; i++) {
        fprintf(out, "%s\\x%02X", (i + 2) % BYTES_PER_LINE == 0 ? "\"\n    b\"" : "",
                record->bytes[i]);
    }
    fprintf(out, is_short ? "\"  # %s\n" : "\"\n", record->comment);
}

static void begin_loop(const listing_file_t *output) {
    fputs(")\n\nLOOP = (\n    b\"\"\n", output->out);
}

static void end(const listing_file_t *output) {
    if (!output->has_loop) {
        begin_loop(output);
    }
    fprintf(output->out,
            ")\n\nBUS_HZ = %" PRIu64 "  # the bus speed that the waits were calculated for\n"
            "LOOPS = %u  # how many times to play LOOP; 0 means endlessly\n%s",
            output->settings.bus_hz, output->has_loop ? output->loops : 1, PLAYER);
}

const form_t PYTHON_FORM = {begin, add, begin_loop, end};
