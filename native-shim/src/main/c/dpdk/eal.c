/* Starts DPDK's environment inside a process that it does not own. */
#include "dpdk.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <rte_errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_ARGUMENTS = 256, COMPLAINT_BYTES = 256 };

/* The EAL keeps pointers into its arguments. */
static char *argument_text;
static char *argument_words[MAX_ARGUMENTS + 1];

static bool log_shown;
static pthread_key_t registration;
static _Thread_local bool registration_tried;

/* The first error that DPDK logged on this thread names the cause; its return codes seldom do. */
static _Thread_local char complaint[COMPLAINT_BYTES];

static ssize_t take_log(void *cookie, const char *text, size_t length)
{
    (void)cookie;
    if (log_shown) {
        (void)fwrite(text, 1, length, stderr);
    }
    if (complaint[0] == '\0' && rte_log_cur_msg_loglevel() <= (int)RTE_LOG_ERR) {
        (void)snprintf(complaint, sizeof complaint, "%.*s", (int)length, text);
        complaint[strcspn(complaint, "\n")] = '\0';
    }
    return (ssize_t)length;
}

int bc_dpdk_release_year(void)
{
    return RTE_VER_YEAR;
}

void dpdk_forget_log(void)
{
    complaint[0] = '\0';
}

int dpdk_fail(int result, const char *what)
{
    int code = result < 0 ? -result : EIO;
    return complaint[0] == '\0' ? bc_fail(code, "%s", what) : bc_fail(code, "%s (%s)", what, complaint);
}

static void unregister_thread(void *unused)
{
    (void)unused;
    rte_thread_unregister();
}

/* Only a thread with an lcore id has a cache in each mempool. The id, and that cache, pass on when the thread ends. */
void dpdk_register_thread(void)
{
    if (!registration_tried) {
        registration_tried = true;
        if (rte_lcore_id() == LCORE_ID_ANY && rte_thread_register() == 0) {
            pthread_setspecific(registration, &registration);
        }
    }
}

/* Given a bad argument, the EAL prints its manual where our results belong. */
static int init_silently(int count)
{
    int saved = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    bool silenced = saved >= 0 && nowhere >= 0 && dup2(nowhere, STDOUT_FILENO) >= 0;
    int result = rte_eal_init(count, argument_words) < 0 ? -rte_errno : 0;
    if (silenced) {
        (void)fflush(stdout);
        dup2(saved, STDOUT_FILENO);
    }
    if (saved >= 0) {
        close(saved);
    }
    if (nowhere >= 0) {
        close(nowhere);
    }
    return result;
}

int bc_dpdk_start(const char *arguments, int show_log)
{
    if (argument_text != NULL) {
        return bc_fail(EALREADY, "DPDK starts only once in a process");
    }
    argument_text = strdup(arguments);
    FILE *log = fopencookie(NULL, "w", (cookie_io_functions_t){.write = take_log});
    if (argument_text == NULL || log == NULL || pthread_key_create(&registration, unregister_thread) != 0) {
        return bc_fail(ENOMEM, "cannot start DPDK");
    }
    log_shown = show_log != 0;
    rte_openlog_stream(log);
    int count = 0;
    for (char *rest = argument_text; rest != NULL; count++) {
        if (count == MAX_ARGUMENTS) {
            return bc_fail(E2BIG, "cannot start DPDK");
        }
        argument_words[count] = strsep(&rest, "\n");
    }
    int result = memif_guard_install();
    if (result < 0) {
        return result;
    }
    result = init_silently(count);
    return result < 0 ? dpdk_fail(result, "cannot start DPDK") : 0;
}
