#include "frontends/common/board_choice.h"

#include "boards/boards.h"
#include "traces/writer/writer.h"

bool board_is_chosen(const board_choice_t *choice) {
    return choice->name != NULL || choice->chips.count > 0;
}

bool board_from_choice(board_t *board, const board_choice_t *choice, problem_t *problem) {
    if (choice->name != NULL && !board_load(board, choice->name, problem)) {
        return false;
    }
    if (choice->mismatch != NULL) {
        board_remark(board, REMARK_WRONG_BOARD, "%s", choice->mismatch);
    }
    for (size_t i = 0; i < choice->chips.count; i++) {
        if (!board_add_chip(board, choice->chips.items[i], problem)) {
            return problem_set(problem, "is31sim: --chip %.80s: %s", choice->chips.items[i],
                               problem->message);
        }
    }
    return true;
}

void board_choice_as_words(const board_choice_t *choice, const char **words) {
    if (choice->name != NULL) {
        *words++ = "--board";
        *words++ = choice->name;
    }
    for (size_t i = 0; i < choice->chips.count; i++) {
        *words++ = "--chip";
        *words++ = choice->chips.items[i];
    }
}

void declare_board_choice(FILE *out, const board_choice_t *choice) {
    if (choice->name != NULL) {
        writer_declare(out, true, choice->name);
    }
    for (size_t i = 0; i < choice->chips.count; i++) {
        writer_declare(out, false, choice->chips.items[i]);
    }
}
