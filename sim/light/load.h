// What a chip takes from the supply, and what of that it turns into heat.
#ifndef SIM_LIGHT_LOAD_H
#define SIM_LIGHT_LOAD_H

// Means over a scan.
typedef struct {
    double supply_ma, power_mw;
} load_t;

// The most that one more tick of an LED's duty can add to the load, and the least that one tick
// less takes away, in any picture. Where the load is linear in the duties, the two are equal.
typedef struct {
    load_t most, least;
} load_step_t;

static inline load_t load_add(load_t sum, load_t load, double times) {
    return (load_t){sum.supply_ma + times * load.supply_ma, sum.power_mw + times * load.power_mw};
}

#endif
