#include "tests/support/suite.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { TIMEOUT_S = 120, OPEN_FOLDERS = 16 };

static void enter_empty_folder(void) {
    char name[] = "testXXXXXX";
    ck_assert(mkdtemp(name) != NULL && chdir(name) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status, (void)type, (void)place;
    return remove(path);
}

int run_tests(const char *name, const TTest *const *tests) {
    char scratch[] = "/tmp/is31sim-XXXXXX";
    if (mkdtemp(scratch) == NULL || chdir(scratch) != 0) {
        perror(scratch);
        return EXIT_FAILURE;
    }
    TCase *group = tcase_create("all");
    tcase_set_timeout(group, TIMEOUT_S);
    tcase_add_checked_fixture(group, enter_empty_folder, NULL);
    for (; *tests != NULL; tests++) {
        tcase_add_test(group, *tests);
    }
    Suite *suite = suite_create(name);
    suite_add_tcase(suite, group);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    nftw(scratch, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

uint64_t random_below(uint64_t *seed, uint64_t bound) {
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    const uint64_t mixed = (*seed ^ (*seed >> 32)) * UINT64_C(0xD6E8FEB86659FD93);
    return (mixed ^ (mixed >> 32)) % bound;
}
