#include "server/run/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

#include "core/base/text.h"
#include "core/base/vector.h"
#include "server/run/descriptor.h"

enum { USUAL_BAUD = 115200, BITS_FOR_A_BYTE = 10 };

typedef struct {
    long baud;
    speed_t code;
} SerialSpeed;

#define SPEED(baud)                                                                                \
    { baud, B##baud }
static const SerialSpeed SPEEDS[] = {
    SPEED(300),     SPEED(600),     SPEED(1200),    SPEED(2400),    SPEED(4800),    SPEED(9600),
    SPEED(19200),   SPEED(38400),   SPEED(57600),   SPEED(115200),  SPEED(230400),  SPEED(460800),
    SPEED(500000),  SPEED(576000),  SPEED(921600),  SPEED(1000000), SPEED(1152000), SPEED(1500000),
    SPEED(2000000), SPEED(2500000), SPEED(3000000), SPEED(3500000), SPEED(4000000)};

static SerialSpeed speed_of(Task *task, long baud, const char *name) {
    Text known = {.task = task};
    for (size_t at = 0; at < COUNT_OF(SPEEDS); at++) {
        if (SPEEDS[at].baud == baud)
            return SPEEDS[at];
        text_add_format(&known, "%s%ld", at ? ", " : "", SPEEDS[at].baud);
    }
    failure_raise(FAILURE_INPUT, "\"%s\" ends in no speed of a serial port, which are %s", name,
                  known.bytes);
}

/* The names under /dev/serial/by-path have colons of their own. */
static const char *split_name(Task *task, const char *name, SerialSpeed *speed) {
    const char *colon = strrchr(name, ':');
    bool has_baud =
        colon && (colon[1 + strspn(colon + 1, "0123456789")] == '\0' || access(name, F_OK) != 0);
    char *end = NULL;
    long baud = has_baud ? strtol(colon + 1, &end, 10) : USUAL_BAUD;
    *speed = speed_of(task, end && *end ? 0 : baud, name);
    return has_baud ? task_substring(task, name, (size_t)(colon - name)) : name;
}

void serial_check_name(Task *task, const char *name) {
    split_name(task, name, &(SerialSpeed){0});
}

static bool configure(int port, speed_t speed) {
    struct termios modes;
    if (tcgetattr(port, &modes) < 0)
        return false;
    cfmakeraw(&modes);
    modes.c_iflag &= ~(tcflag_t)(IXOFF | IXANY);
    modes.c_cflag = (modes.c_cflag & ~(tcflag_t)(CSTOPB | CRTSCTS)) | CLOCAL | CREAD;
    return cfsetspeed(&modes, speed) == 0 && tcsetattr(port, TCSANOW, &modes) == 0;
}

SerialPort serial_open(Task *task, const char *name, bool discards) {
    SerialSpeed speed;
    const char *path = split_name(task, name, &speed);
    int *port = descriptor_holder(task);
    *port = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (*port < 0)
        failure_raise(FAILURE_SYSTEM, "cannot open %s: %s", path, strerror(errno));
    if (!isatty(*port))
        failure_raise(FAILURE_SYSTEM, "%s is not a serial port", path);
    if (flock(*port, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK)
        failure_raise(FAILURE_SYSTEM, "another program is using %s", path);
    if (!configure(*port, speed.code) || (discards && tcflush(*port, TCIFLUSH) < 0))
        failure_raise(FAILURE_SYSTEM, "cannot set up %s: %s", path, strerror(errno));
    return (SerialPort){*port, BITS_FOR_A_BYTE * DURATION_SECOND / speed.baud};
}
