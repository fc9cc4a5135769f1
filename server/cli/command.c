#include "server/cli/command.h"
