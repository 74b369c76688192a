// A chip's load: the current that it draws from the supply, and the power that it dissipates as
// heat.
#ifndef SIM_LIGHT_LOAD_H
#define SIM_LIGHT_LOAD_H

// Both values are averaged over a scan.
typedef struct {
    double supply_ma, power_mw;
} load_t;

// Bounds on how much a change of 1 in an LED's duty changes the chip's supply current and heat, in
// any picture. Raising the duty by 1 adds at most `most`, and lowering it by 1 removes at least
// `least`. The two are equal if every such change has the same effect.
typedef struct {
    load_t most, least;
} load_step_t;

static inline load_t load_add(load_t sum, load_t load, double times) {
    return (load_t){sum.supply_ma + times * load.supply_ma, sum.power_mw + times * load.power_mw};
}

#endif
