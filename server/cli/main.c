#include <stdio.h>

int main(void) {
    puts("tactus " TACTUS_VERSION);
    return 0;
}
