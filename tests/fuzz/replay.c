/* Runs a harness once on each file that is named, without libFuzzer. */
#include "fuzz.h"

int main(int count, char **arguments) {
    static uint8_t data[1 << 20];
    insist(count > 1);
    for (int i = 1; i < count; i++) {
        FILE *file = fopen(arguments[i], "rb");
        insist(file);
        size_t size = fread(data, 1, sizeof data, file);
        insist(feof(file) && fclose(file) == 0);
        (void)fprintf(stderr, "%s\n", arguments[i]);
        LLVMFuzzerTestOneInput(data, size);
    }
    return 0;
}
