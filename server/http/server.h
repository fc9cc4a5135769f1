/* The server as a whole. One thread calls server_start, then server_tend over and over, then
 * server_stop; deleting the task ends what is left. */
#ifndef TACTUS_HTTP_SERVER_H
#define TACTUS_HTTP_SERVER_H

#include "server/http/settings.h"

typedef struct Server Server;

/* Opens the database, resumes its jobs and starts to answer. The server logs to standard error. */
Server *server_start(Task *task, const ServerSettings *settings);

/* Such as "http://127.0.0.1:8080". */
const char *server_url(const Server *server);

/* Takes a twentieth of a second, and sees to all that goes by the clock. */
void server_tend(Server *server);

/* Answers the long polls, gives other requests a moment to finish, interrupts the jobs, and closes
 * the database. */
void server_stop(Server *server);

#endif
