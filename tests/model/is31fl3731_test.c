// Tests the 3731's registers, movies, fades, blinking and audio input, by replaying traces.
#include <stdio.h>

#include "tests/support/replay.h"

#define CURRENT "chips/0/leds/C1-1/current_ma"

// An LED's mean current in mA with an R_EXT of 20 kOhm. The output gives 34 mA, and the row is on
// for 115 us of each 1215 us scan.
#define MA_AT(duty) ((duty) / 256.0 * 34 * 115 / 1215)

// Writes a.wav, with one second of a constant level. `volts` is relative to the IN pin's bias.
static void write_wav(double volts, int bytes, int channels) {

    shell("python3 " SUITE_DIR "/scripts/write_wav.py a.wav %f %d %d", volts, bytes, channels);
}

static double modulated(double volts, const char *agc) {
    char trace[1024];
    write_wav(volts, 2, 1);
    snprintf(trace, sizeof trace, LIT_3731 "w2 6 1\nw2 0x0B %s\naudio a.wav\n", agc);
    return number_at(replay_json(trace, ""), CURRENT) / MA_AT(10) * 461;
}

START_TEST(picture_mode_shows_the_chosen_frame) {
    const cJSON *json = replay_json(LIT_3731 "expect led C1-1 10\n"
                                             "w2 1 5\n"
                                             "expect led C9-16 60\n"
                                             "w1 7 r1\n"
                                             "expect read 5\n" FRAME(5) "w2 0x03 0xFE\n"
                                                                        "w2 0x6F 200\n"
                                                                        "expect led C2-9 0\n"
                                                                        "expect led C5-12 200\n",
                                    "");
    ck_assert_double_eq_tol(number_at(json, CURRENT), MA_AT(60), MA_AT(60) / 400);
}
END_TEST

START_TEST(ram_is_noise_at_power_on) {
    const char *trace = "chip 3731 0x74\n" FUNCTIONS "w2 0x0A 1\n";
    int lit = 0;
    for (const cJSON *led = json_at(replay_json(trace, ""), "chips/0/leds")->child; led != NULL;
         led = led->next) {
        lit += number_at(led, "duty") > 0;
    }
    ck_assert(lit > 48 && lit < 96);
    shell("is31sim replay t.trace --power-on noise:5 >seed5.txt");
    shell("is31sim replay t.trace --power-on noise:5 | cmp - seed5.txt");
    shell("is31sim replay t.trace --power-on noise:0 >seed0.txt");
    shell_exits(1, "cmp seed0.txt seed5.txt");
    assert_contains(shell("is31sim replay t.trace --power-on zero").out, ": 0 LEDs lit");
    holds("chip 3731 0x74\nw2@0x74 0x24 7\nexpect reg 0 0x24 7\n");
}
END_TEST

START_TEST(frames_read_back_only_in_software_shutdown) {
    holds(LIT_3731 FRAME(1) "w1 0x24 r2\n"
                            "expect read 0 0\n" FUNCTIONS "w2 0x08 0xFF\n"
                            "w1 0x08 r3\n"
                            "expect read 0xFF 0 1\n"
                            "w2 0x0A 0\n"
                            "expect dark\n" FRAME(1) "w1 0x23\n"
                                                     "r2\n"
                                                     "expect read 0 20\n");
}
END_TEST

START_TEST(command_register_reads_back_the_page) {
    const cJSON *json = replay_json(
        LIT_3731 "w1 0xFD r1\nexpect read 0x0B\n" FRAME(5) "w1 0xFD r1\nexpect read 5\n", "");
    ck_assert_int_eq(cJSON_GetArraySize(json_at(json, "findings")), 0);
}
END_TEST

START_TEST(reserved_and_read_only_registers_keep_nothing) {
    holds(LIT_3731 "w5 4 0x55 0 0 0x13\n"
                   "expect ack\n"
                   "expect reg 11 4 0\n"
                   "expect reg 11 7 0\n"
                   "w2 0xC2 0x10\n"
                   "w1 0xC2 r1\n"
                   "expect read 0x10\n" FRAME(0) "w100 0xB3 7=\n"
                                                 "expect reg 0 0xFD 0\n"
                                                 "expect reg 0 0x00 0xFF\n");
    write_file("t.trace", LIT_3731 "w2 4 0x55\nw1 4 r1\nw1 4 r1\nw1 4 r1\n");
    ck_assert_str_eq(shell("is31sim decode --raw t.trace | tail -n 3 | sort -u | wc -l").out,
                     "3\n");
}
END_TEST

START_TEST(sdb_darkens_and_keeps_the_registers) {
    holds(LIT_3731 "pin sdb 0\n"
                   "expect dark\n"
                   "w2 1 2\n"
                   "pin sdb 1\n"
                   "expect led C1-1 30\n");
}
END_TEST

START_TEST(intensity_control_takes_duties_from_frame_0) {
    holds(LIT_3731 FRAME(3) "w2 0 0xFD\n" FUNCTIONS "w2 1 3\n"
                            "w2 5 0x20\n"
                            "expect led C1-1 10\n"
                            "expect led C1-2 0\n");
}
END_TEST

START_TEST(movie_plays_its_loops_and_rests_on_the_next_frame) {
    // This is the datasheet's example: frames 3, 4 and 5 are played three times, for 253 ms each.
    const cJSON *json = replay_json(LIT_3731 "w3 2 0x33 23\n"
                                             "at 1s\n"
                                             "w2 0 0x0B\n"
                                             "at 1.24s\n"
                                             "expect led C1-1 40\n"
                                             "at 1.26s\n"
                                             "expect led C1-1 50\n"
                                             "at 1.6s\n"
                                             "w1 7 r1\n"
                                             "expect read 5\n"
                                             "at 1.8s\n"
                                             "expect led C1-1 40\n"
                                             "at 9s\n"
                                             "expect led C1-1 70\n"
                                             "expect intb 1\n"
                                             "w1 7 r1\n"
                                             "expect read 0x16\n"
                                             "w1 7 r1\n"
                                             "expect read 0x06\n",
                                    "");
    ck_assert_double_eq_tol(number_at(json, "events/0/time_ns"), 1e9 + 9 * 253e6, 1e6);
    ck_assert_double_eq_tol(
        number_at(json, "events/1/time_ns") - number_at(json, "events/0/time_ns"), 7e6, 1e3);
}
END_TEST

// The movie is a single frame of 11 ms, played once.
START_TEST(reading_07h_clears_int_but_leaves_intb_low) {
    const cJSON *json = replay_json(LIT_3731 "w3 2 0x11 1\n"
                                             "at 1s\n"
                                             "w2 0 8\n"
                                             "at 1.013s\n"
                                             "expect intb 0\n"
                                             "w1 7 r1\n"
                                             "expect read 0x11\n"
                                             "w1 7 r1\n"
                                             "expect read 0x01\n"
                                             "expect intb 0\n"
                                             "wait 1s\n",
                                    "");
    ck_assert_double_eq_tol(
        number_at(json, "events/1/time_ns") - number_at(json, "events/0/time_ns"), 7e6, 1e3);
}
END_TEST

START_TEST(zero_fields_mean_eight_frames_704_ms_and_endless) {
    const cJSON *json = replay_json(LIT_3731 "w2 0 0x0E\n"
                                             "wait 1.45s\n"
                                             "expect led C1-1 10\n"
                                             "wait 4.2s\n"
                                             "expect led C1-1 70\n"
                                             "wait 864000s\n",
                                    "");
    ck_assert_double_eq(number_at(json, "event_count"), 0);
    holds(LIT_3731 "w3 2 0x10 1\nw2 0 0x0A\nwait 1s\nexpect led C1-1 30\nw2 0 0x0A\nwait "
                   "15ms\nexpect led C1-1 40\n");
}
END_TEST

START_TEST(blink_is_a_square_wave_on_marked_leds) {
    holds(LIT_3731 FRAME(0) "w2 0x12 1\n" FUNCTIONS "at 1s\n"
                            "w2 5 0x0D # a blink period of 1.35 s\n"
                            "at 1.67s\n"
                            "expect led C1-1 10\n"
                            "at 1.68s\n"
                            "expect led C1-1 0\n"
                            "expect led C1-2 10\n"
                            "at 2.34s\n"
                            "expect led C1-1 0\n"
                            "at 2.36s\n"
                            "expect led C1-1 10\n"
                            "w2 5 0x08\n"
                            "wait 150ms\n"
                            "expect led C1-1 10\n");
}
END_TEST

START_TEST(breath_fades_on_a_switch_as_q12_says) {
    holds(LIT_3731 "w3 8 0x44 0x14 # 416 ms out, 56 ms dark, 416 ms in\n"
                   "wait 700ms\n"
                   "expect led C1-1 10\n"
                   "at 1s\n"
                   "w2 1 1\n"
                   "at 1.2s\n"
                   "expect led C1-1 2..4\n"
                   "w2 1 2\n"
                   "at 1.42s\n"
                   "expect dark\n"
                   "w2 1 7\n"
                   "at 1.68s\n"
                   "expect led C1-1 22..26\n"
                   "w2 1 4 # lost, because it comes during the fade-in\n"
                   "at 1.89s\n"
                   "expect led C1-1 80\n"
                   "at 5s\n"
                   "expect led C1-1 80\n"
                   "w2 9 0\n"
                   "expect led C1-1 50\n");
}
END_TEST

START_TEST(breath_in_a_movie_adds_to_each_frame) {
    const cJSON *json = replay_json(LIT_3731 "w3 8 0x12 0x13\n"
                                             "w3 2 0x12 10\n"
                                             "at 1s\n"
                                             "w2 0 8\n"
                                             "expect led C1-1 0\n"
                                             "wait 150ms\n"
                                             "expect led C1-1 10\n"
                                             "wait 1s\n"
                                             "expect led C1-1 30\n",
                                    "");
    ck_assert_double_eq_tol(number_at(json, "events/0/time_ns"),
                            1e9 + 2 * (104 + 110 + 52 + 28) * 1e6, 1e6);
}
END_TEST

START_TEST(audio_modulates_as_figure_10) {
    // Each voltage is a point of Figure 10 minus the bias of 1.576 V. The result is the total
    // current in mA.
    ck_assert_double_eq_tol(modulated(0.9 - 1.576, "0"), 130, 3);
    ck_assert_double_eq_tol(modulated(0.1 - 1.576, "0"), 420, 3);
    ck_assert_double_eq_tol(modulated((0.7 - 1.576) / 1.995, "2"), 200, 3);
    ck_assert_double_eq_tol(modulated(1.4 - 1.576, "8"), 78, 3);
    write_wav(1.0, 2, 1);
    holds(LIT_3731 "w2 6 1\nexpect dark\naudio a.wav\nexpect dark\n");
}
END_TEST

// Automatic gain control raises the current for a quiet input to the floor of 78 mA that Figure 10
// shows. It must do so at once, in both its slow and its fast mode. It does not affect which frame
// the input selects.
START_TEST(agc_speed_changes_nothing) {
    ck_assert_double_eq_tol(modulated(1.4 - 1.576, "0x08"), 78, 3);
    ck_assert_double_eq_tol(modulated(1.4 - 1.576, "0x18"), 78, 3);
    ck_assert_double_eq_tol(modulated(0.9 - 1.576, "0x10"), 130, 3);
    write_wav(1.45 - 1.576, 2, 1);
    holds(LIT_3731 "w3 0x0B 0x18 1\nw2 0 0x10\naudio a.wav\nwait 0.5s\nexpect led C1-1 10\n");
}
END_TEST

START_TEST(audio_picks_frames_as_figure_11) {
    const double volts[] = {1.45, 1.36, 1.30, 1.23, 1.13, 0.9, 0.6, 0.2};
    for (int frame = 0; frame < 8; frame++) {
        write_wav(volts[frame] - 1.576, frame % 4 + 1, frame / 4 + 1);
        const cJSON *json =
            replay_json(LIT_3731 "w2 0x0C 1\nw2 0 0x10\naudio a.wav\n", "--at end+0.9s");
        ck_assert_double_eq(number_at(json, "chips/0/leds/C1-1/duty"), 10 * (frame + 1));
    }
    holds(LIT_3731 "w2 0 0x18 # the first sample comes after 11.8 ms\n"
                   "audio a.wav\n"
                   "wait 9ms\n"
                   "expect led C1-1 10\n"
                   "wait 3ms\n"
                   "expect led C1-1 80\n"
                   "wait 1.1s\n"
                   "expect led C1-1 10\n");
}
END_TEST

START_TEST(unreadable_sound_is_refused) {
    is_refused("audio none.wav\n", "", "t.trace:1:7:*none.wav*No such file");
    is_refused("audio t.trace\n", "", "not recognised");
}
END_TEST

int main(void) {
    return RUN_TESTS(
        picture_mode_shows_the_chosen_frame, ram_is_noise_at_power_on,
        frames_read_back_only_in_software_shutdown, reserved_and_read_only_registers_keep_nothing,
        sdb_darkens_and_keeps_the_registers, intensity_control_takes_duties_from_frame_0,
        movie_plays_its_loops_and_rests_on_the_next_frame,
        zero_fields_mean_eight_frames_704_ms_and_endless, blink_is_a_square_wave_on_marked_leds,
        breath_fades_on_a_switch_as_q12_says, breath_in_a_movie_adds_to_each_frame,
        audio_modulates_as_figure_10, audio_picks_frames_as_figure_11, unreadable_sound_is_refused,
        command_register_reads_back_the_page, reading_07h_clears_int_but_leaves_intb_low,
        agc_speed_changes_nothing);
}
