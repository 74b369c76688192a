// A chip's load: the current that it draws from the supply, and the power that it dissipates as
// heat.
#ifndef SIM_LIGHT_LOAD_H
#define SIM_LIGHT_LOAD_H

// Both values are averaged over a scan.
typedef struct {
    double supply_ma, power_mw;
} load_t;

// Bounds on how one tick of an LED's duty changes the load, in any picture. Raising the duty by one
// adds at most `most`, and lowering it by one removes at least `least`. The two are equal if every
// tick adds the same load.
typedef struct {
    load_t most, least;
} load_step_t;

static inline load_t load_add(load_t sum, load_t load, double times) {
    return (load_t){sum.supply_ma + times * load.supply_ma, sum.power_mw + times * load.power_mw};
}

#endif
