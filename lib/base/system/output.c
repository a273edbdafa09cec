#include "base/system/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/system/stops.h"

enum { MOST_SYMLINKS = 40, MOST_NAME_TRIES = 1000 };

typedef struct {
    const char *path; /* as the user gave it */
    nd_writer *write;
    const void *context;
    nd_error *error;
} writing;

/* A path that cannot be a file is the user's slip; anything else is the system's failure. */
static nd_status fail(const writing *job, int cause) {
    nd_error_set(job->error, "cannot write %s: %s", job->path, strerror(cause));
    const bool is_slip = cause == ENOENT || cause == ENOTDIR || cause == EISDIR ||
                         cause == ENAMETOOLONG || cause == ELOOP;
    return is_slip ? ND_BAD_INPUT : ND_SYSTEM_FAILURE;
}

static nd_status fill(const writing *job, FILE *stream) {
    errno = 0;
    const nd_status status = job->write(job->context, stream, job->error);
    if (fflush(stream) != 0 || ferror(stream)) {
        return fail(job, errno != 0 ? errno : EIO);
    }
    return status;
}

static nd_status fill_and_close(const writing *job, int descriptor, bool to_disk) {
    FILE *stream = fdopen(descriptor, "w");
    if (stream == NULL) {
        const int cause = errno;
        close(descriptor);
        return fail(job, cause);
    }
    nd_status status = fill(job, stream);
    if (status == ND_OK && to_disk && fsync(descriptor) != 0 && errno != EINVAL) {
        status = fail(job, errno);
    }
    if (fclose(stream) != 0 && status == ND_OK) {
        status = fail(job, errno);
    }
    return status;
}

/* With its last slash. */
static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash == NULL ? 0 : (int)(slash - path) + 1;
}

/* Unlike realpath, this also follows a link to a file that is not there yet. */
static nd_status follow_links(const writing *job, char target[PATH_MAX]) {
    if (snprintf(target, PATH_MAX, "%s", job->path) >= PATH_MAX) {
        return fail(job, ENAMETOOLONG);
    }
    for (int step = 0; step < MOST_SYMLINKS; step++) {
        char next[PATH_MAX];
        const ssize_t length = readlink(target, next, sizeof next);
        if (length <= 0) {
            return ND_OK;
        }
        const int kept = next[0] == '/' ? 0 : folder_length(target);
        if (kept + length >= PATH_MAX) {
            return fail(job, ENAMETOOLONG);
        }
        memcpy(target + kept, next, (size_t)length);
        target[kept + length] = '\0';
    }
    return fail(job, ELOOP);
}

/* Not mkstemp, whose file ignores the umask; reading the umask is not thread-safe. */
static int create_beside(const char *target, mode_t mode, char *name, size_t room) {
    for (int attempt = 0; attempt < MOST_NAME_TRIES; attempt++) {
        snprintf(name, room, "%.*s.netdim-%ld-%d.tmp", folder_length(target), target,
                 (long)getpid(), attempt);
        const int descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (descriptor >= 0 || errno != EEXIST) {
            return descriptor;
        }
    }
    return -1;
}

/* `old` is NULL if there is no file yet. */
static nd_status replace(const writing *job, const struct stat *old) {
    char target[PATH_MAX];
    char temporary[PATH_MAX + 64];
    ND_TRY(follow_links(job, target));
    if (old != NULL && access(target, W_OK) != 0) {
        return fail(job, errno);
    }
    const mode_t mode = old != NULL ? old->st_mode & 0777 : 0666;
    const int descriptor = create_beside(target, mode, temporary, sizeof temporary);
    if (descriptor < 0) {
        return fail(job, errno);
    }
    if (old != NULL) {
        (void)fchmod(descriptor, mode); /* some file systems have no modes */
    }
    nd_status status = fill_and_close(job, descriptor, true);
    if (status == ND_OK && rename(temporary, target) != 0) {
        status = fail(job, errno);
    }
    if (status != ND_OK) {
        unlink(temporary);
    }
    return status;
}

/* A signal to stop waits until the temporary file has been renamed or removed. */
static nd_status replace_undisturbed(const writing *job, const struct stat *old) {
    sigset_t before;
    nd_stops_hold(&before);
    const nd_status status = replace(job, old);
    nd_stops_release(&before);
    return status;
}

nd_status nd_write_file(const char *path, nd_writer *write, const void *context, nd_error *error) {
    writing job = {path, write, context, error};
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0) {
        job.path = "standard output";
        return fill(&job, stdout);
    }
    struct stat old;
    if (stat(path, &old) != 0) {
        return replace_undisturbed(&job, NULL);
    }
    if (S_ISREG(old.st_mode)) {
        return replace_undisturbed(&job, &old);
    }
    const int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    return descriptor < 0 ? fail(&job, errno) : fill_and_close(&job, descriptor, false);
}
