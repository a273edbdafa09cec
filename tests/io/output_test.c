#include "base/system/output.h"

#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "io/files.h"
#include "support/check.h"

static nd_status write_new(const void *fails, FILE *stream, nd_error *error) {
    fputs("new", stream);
    return fails != NULL ? ND_FAIL(error, "gave up") : ND_OK;
}

TEST(failed_write_leaves_the_old_file_and_nothing_else) {
    write_scratch("old", 3);
    CHECK_REFUSED(nd_write_file(scratch_path(), write_new, "", &test_error), "gave up");
    CHECK_TEXT(scratch_text(), "old");
    CHECK(scratch_folder_count() == 1);
}

static nd_status write_with_signal(const void *number, FILE *stream, nd_error *error) {
    raise(*(const int *)number);
    return write_new(NULL, stream, error);
}

TEST(signal_during_a_write_leaves_one_whole_file) {
    static const int stops[] = {SIGHUP, SIGINT, SIGTERM};
    for (size_t at = 0; at < sizeof stops / sizeof *stops; at++) {
        write_scratch("old", 3);
        const pid_t child = fork();
        if (child == 0) {
            signal(stops[at], SIG_DFL);
            _exit((int)nd_write_file(scratch_path(), write_with_signal, &stops[at], &test_error));
        }
        int status = 0;
        REQUIRE(child > 0 && waitpid(child, &status, 0) == child);
        CHECK(WIFSIGNALED(status) && WTERMSIG(status) == stops[at]);
        CHECK_TEXT(scratch_text(), "new");
        CHECK(scratch_folder_count() == 1);
    }
}

TEST(write_follows_a_symlink_and_keeps_the_mode) {
    char link[128];
    struct stat status;
    write_scratch("old", 3);
    snprintf(link, sizeof link, "%s-link", scratch_path());
    REQUIRE(chmod(scratch_path(), 0660) == 0 && symlink("net", link) == 0);
    REQUIRE_OK(nd_write_file(link, write_new, NULL, &test_error));
    CHECK_TEXT(scratch_text(), "new");
    CHECK(stat(scratch_path(), &status) == 0 && (status.st_mode & 0777) == 0660);
    unlink(link);
}

TEST(full_device_is_a_system_failure) {
    CHECK(nd_write_file("/dev/full", write_new, NULL, &test_error) == ND_SYSTEM_FAILURE);
    CHECK_MENTIONS(test_error.message, "No space");
}
