#include "sim/diagnosis/evidence.h"

#include "base/arrays.h"
#include "base/phrase.h"

const char *basis_name(basis_t basis) {
    static const char *const NAMES[] = {[BASIS_RECORDED] = "recorded",
                                        [BASIS_APPROXIMATE] = "approximate",
                                        [BASIS_ASSUMED] = "assumed"};
    return NAMES[basis];
}

bool evidence_describe(const evidence_t *evidence, unsigned topics, char text[EVIDENCE_TEXT_SIZE]) {
    const input_evidence_t *input = &evidence->input;
    const struct {
        topic_t topic;
        bool applies;
        const char *words;
    } ASSUMPTIONS[] = {

        {TOPIC_START, evidence->warm, "the chips were already set up and running (--warm)"},
        {TOPIC_START, !evidence->warm && !input->from_power_on, "the capture begins at power-on"},
        {TOPIC_TIMES, input->times == BASIS_ASSUMED,
         "the transfers ran back to back, apart from any stated pauses (the input has no times)"},
        {TOPIC_TIMES, input->times == BASIS_APPROXIMATE,
         "the input's approximate times are accurate enough"},
        {TOPIC_MESSAGES, input->message_ends != BASIS_RECORDED,
         "each message ends where is31sim inferred (not recorded)"},
        {TOPIC_MESSAGES, input->gaps.count + input->unread_lines.count > 0,
         "nothing was sent where the input has gaps"},
        {TOPIC_ACKS, input->acks == BASIS_ASSUMED,
         "the real chip acknowledged the bytes (not recorded)"},
        {TOPIC_SDB, input->sdb != BASIS_RECORDED, "SDB is high (not recorded)"},
    };
    text[0] = '\0';
    for (size_t i = 0; i < COUNT_OF(ASSUMPTIONS); i++) {
        if (ASSUMPTIONS[i].applies && (ASSUMPTIONS[i].topic & topics)) {
            text_append(text, EVIDENCE_TEXT_SIZE, "%s%s", text[0] != '\0' ? "; " : "",
                        ASSUMPTIONS[i].words);
        }
    }
    return text[0] != '\0';
}
