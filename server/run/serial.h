/* Serial ports, as DEVICE or DEVICE:BAUD: eight data bits, no parity, one stop bit and no flow
 * control. A speed that no port has raises FAILURE_INPUT, and any other trouble FAILURE_SYSTEM. */
#ifndef TACTUS_RUN_SERIAL_H
#define TACTUS_RUN_SERIAL_H

#include "core/base/duration.h"
#include "core/base/task.h"

typedef struct {
    int descriptor;
    Duration byte_time; /* how long one byte is on the wire */
} SerialPort;

void serial_check_name(Task *task, const char *name);

/* The port is raw, and locked against others who lock it, until `task` ends. With `discards`, what
 * it had received before is dropped. */
SerialPort serial_open(Task *task, const char *name, bool discards);

#endif
