/* What libFuzzer calls. It is compiled for each target, with that target's TRY and MUTATE. */
#include "tests/fuzz/mutate.h"
#include "tests/fuzz/targets.h"
#include "tests/support/check.h"

#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

#ifndef TRY
#define TRY try_model
#define MUTATE NULL
#endif

/* Of processor time, which unlike libFuzzer's own timeout does not grow on a busy machine. */
enum { HANG_SECONDS = 10 };

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned start);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void report_hang(int signal_number) {
    static const char MESSAGE[] = "fault: the input takes too long\n";
    (void)signal_number;
    (void)!write(STDOUT_FILENO, MESSAGE, sizeof MESSAGE - 1);
    abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = report_hang}, NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value = {HANG_SECONDS, 0}}, NULL);
    TRY((const char *)data, size, getenv("KNOTWISE_EVERY_STAGE") != NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){0}, NULL);
    return 0;
}

/* Three changes in four know the format, and the rest are libFuzzer's own. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned start) {
    mutation *mutate = MUTATE;
    uint64_t seed = start;
    if (!mutate || size == 0 || random_int(&seed, 0, 3) == 0)
        return LLVMFuzzerMutate(data, size, room);
    kw_output out;
    kw_output_to_memory(&out);
    kw_put_bytes(&out, data, size);
    char *text = kw_output_take(&out, NULL, NULL);
    kw_output_to_memory(&out);
    mutate(text, size, &seed, &out);
    if (out.size > 0 && out.size <= room)
        memcpy(data, out.bytes, size = out.size);
    kw_output_discard(&out);
    free(text);
    return size;
}
