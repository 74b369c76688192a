// Reset and clock control. Oscillators and PLLs are ready as soon as they are on, and the clock
// tree is worked out from the registers. A peripheral runs whether or not its clock is enabled.
#include "frontends/firmware/stm32/peripherals/behaviours.h"

enum { MHZ = 1000000, USB_HZ = 48 * MHZ, USUAL_CRYSTAL_HZ = 8 * MHZ, MAX_OSCILLATORS = 4 };
enum { LEAST_CORE_HZ = 32768, MOST_CORE_HZ = 250 * MHZ };
enum { CR = 0 };

typedef struct {
    uint64_t system_hz;
    uint64_t usb_hz; // 0 unless it comes from the crystal
} sources_t;

// In each, the bit that says "ready" is one above the bit that switches it on.
typedef struct {
    unsigned reg;
    uint32_t enables;
} oscillators_t;

typedef struct {
    unsigned cfgr, csr;
    unsigned first_gate, last_gate; // the registers that reset and enable peripherals
    uint32_t cr_at_reset, remove_flags;
    unsigned ppre_bits[APB_COUNT];
    oscillators_t oscillators[MAX_OSCILLATORS];
    sources_t (*sources)(const uint32_t *regs, uint64_t crystal_hz);
    void (*choose_i2c_clocks)(const uint32_t *regs, uint32_t system_hz, clocks_t *clocks);
} rcc_variant_t;

// ---- The F0, F1 and F3

enum { CFGR = 1, BDCR = 8, CSR = 9, CFGR2 = 11, CFGR3 = 12, CR2 = 13 };
enum { HSI_HZ = 8 * MHZ, PLLXTPRE = 1 << 17, USBPRE = 1 << 22 };
enum { PLL_FROM_HALF_HSI, PLL_FROM_HSI, PLL_FROM_CRYSTAL, PLL_FROM_HSI48 };

static sources_t divide_and_multiply(uint32_t cfgr, unsigned source, unsigned divider,
                                     uint64_t crystal_hz) {
    const uint64_t inputs[] = {HSI_HZ / 2, HSI_HZ / divider, crystal_hz / divider,
                               USB_HZ / divider};
    const uint64_t pll_hz = inputs[source] * sooner(field_of(cfgr, 18, 4) + 2, 16);
    const uint64_t choices[] = {HSI_HZ, crystal_hz, pll_hz, USB_HZ};
    return (sources_t){choices[field_of(cfgr, 0, 2)], source == PLL_FROM_CRYSTAL ? pll_hz : 0};
}

// PLLXTPRE is also the lowest bit of PREDIV.
static sources_t sources_of_f0(const uint32_t *regs, uint64_t crystal_hz) {
    const unsigned divider = (field_of(regs[CFGR2], 0, 4) | has_any(regs[CFGR], PLLXTPRE)) + 1;
    return divide_and_multiply(regs[CFGR], field_of(regs[CFGR], 15, 2), divider, crystal_hz);
}

static sources_t with_usb_prescaler(sources_t sources, uint32_t cfgr) {
    sources.usb_hz = has_any(cfgr, USBPRE) ? sources.usb_hz : sources.usb_hz * 2 / 3;
    return sources;
}

static sources_t sources_of_f1(const uint32_t *regs, uint64_t crystal_hz) {
    const uint32_t cfgr = regs[CFGR];
    const unsigned source = field_of(cfgr, 16, 1) ? PLL_FROM_CRYSTAL : PLL_FROM_HALF_HSI;
    return with_usb_prescaler(
        divide_and_multiply(cfgr, source, has_any(cfgr, PLLXTPRE) ? 2 : 1, crystal_hz), cfgr);
}

static sources_t sources_of_f3(const uint32_t *regs, uint64_t crystal_hz) {
    return with_usb_prescaler(sources_of_f0(regs, crystal_hz), regs[CFGR]);
}

static void i2c_clocks_of_f3(const uint32_t *regs, uint32_t system_hz, clocks_t *clocks) {
    for (unsigned i = 0; i < I2C_COUNT; i++) {
        clocks->i2c_hz[i] = field_of(regs[CFGR3], 4 + i, 1) ? system_hz : HSI_HZ;
    }
}

static void i2c_clocks_of_f0(const uint32_t *regs, uint32_t system_hz, clocks_t *clocks) {
    i2c_clocks_of_f3(regs, system_hz, clocks);
    clocks->i2c_hz[1] = clocks->apb_hz[0];
}

// ---- The F4 and L4

enum { HSI16_HZ = 16 * MHZ, LATER_CFGR = 2 };
enum { F4_PLLCFGR = 1, F4_BDCR = 28, F4_CSR = 29 };
enum { L4_PLLCFGR = 3, L4_CCIPR = 34, L4_BDCR = 36, L4_CSR = 37, L4_CRRCR = 38 };

static uint64_t divide(uint64_t hz, unsigned divider) {
    return divider != 0 ? hz / divider : 0;
}

static sources_t sources_of_f4(const uint32_t *regs, uint64_t crystal_hz) {
    const uint32_t pll = regs[F4_PLLCFGR];
    const bool from_crystal = field_of(pll, 22, 1);
    const uint64_t vco_hz =
        divide((from_crystal ? crystal_hz : HSI16_HZ) * field_of(pll, 6, 9), field_of(pll, 0, 6));
    const uint64_t pll_hz = divide(vco_hz, 2 * (field_of(pll, 16, 2) + 1));
    const uint64_t choices[] = {HSI16_HZ, crystal_hz, pll_hz, pll_hz};
    return (sources_t){choices[field_of(regs[LATER_CFGR], 0, 2)],
                       from_crystal ? divide(vco_hz, field_of(pll, 24, 4)) : 0};
}

static sources_t sources_of_l4(const uint32_t *regs, uint64_t crystal_hz) {
    static const uint32_t MSI_KHZ[16] = {100,  200,  400,   800,   1000,  2000,
                                         4000, 8000, 16000, 24000, 32000, 48000};
    enum { MSIRGSEL = 1 << 3, RANGE_AT_RESET = 6, FROM_CRYSTAL = 3 };
    const uint32_t pll = regs[L4_PLLCFGR];
    const uint64_t msi_hz =
        1000ULL * MSI_KHZ[has_any(regs[CR], MSIRGSEL) ? field_of(regs[CR], 4, 4) : RANGE_AT_RESET];
    const uint64_t inputs[] = {0, msi_hz, HSI16_HZ, crystal_hz};
    const uint64_t vco_hz =
        divide(inputs[field_of(pll, 0, 2)] * field_of(pll, 8, 7), field_of(pll, 4, 3) + 1);
    const uint64_t choices[] = {msi_hz, HSI16_HZ, crystal_hz,
                                divide(vco_hz, 2 * (field_of(pll, 25, 2) + 1))};
    return (sources_t){
        choices[field_of(regs[LATER_CFGR], 0, 2)],
        field_of(pll, 0, 2) == FROM_CRYSTAL ? divide(vco_hz, 2 * (field_of(pll, 21, 2) + 1)) : 0};
}

static void i2c_clocks_of_l4(const uint32_t *regs, uint32_t system_hz, clocks_t *clocks) {
    const uint32_t choices[] = {clocks->apb_hz[0], system_hz, HSI16_HZ, HSI16_HZ};
    for (unsigned i = 0; i < I2C_COUNT; i++) {
        clocks->i2c_hz[i] = choices[field_of(regs[L4_CCIPR], 12 + 2 * i, 2)];
    }
}

// ---- Every series

// An unknown crystal is taken to be the one that gives USB its 48 MHz.
static uint64_t system_clock(const peripheral_t *self) {
    const rcc_variant_t *variant = self->behaviour->variant;
    if (self->mcu->crystal_hz != 0) {
        return variant->sources(self->regs, self->mcu->crystal_hz).system_hz;
    }
    for (uint64_t crystal_hz = 4ULL * MHZ; crystal_hz <= 32ULL * MHZ; crystal_hz += MHZ) {
        const sources_t sources = variant->sources(self->regs, crystal_hz);
        if (sources.usb_hz == USB_HZ) {
            return sources.system_hz;
        }
    }
    return variant->sources(self->regs, USUAL_CRYSTAL_HZ).system_hz;
}

static uint32_t within_limits(uint64_t hz) {
    return hz < LEAST_CORE_HZ ? LEAST_CORE_HZ : (uint32_t)sooner(hz, MOST_CORE_HZ);
}

static void give_out_clocks(peripheral_t *self) {
    static const uint8_t AHB_SHIFTS[16] = {[8] = 1, 2, 3, 4, 6, 7, 8, 9};
    static const uint8_t APB_SHIFTS[8] = {[4] = 1, 2, 3, 4};
    const rcc_variant_t *variant = self->behaviour->variant;
    mcu_t *mcu = self->mcu;
    const uint32_t cfgr = self->regs[variant->cfgr];
    const uint32_t system_hz = within_limits(system_clock(self));
    const uint32_t core_hz = within_limits(system_hz >> AHB_SHIFTS[field_of(cfgr, 4, 4)]);
    clock_set_rate(&mcu->clocks.core, mcu->now_ns, core_hz);
    for (size_t i = 0; i < APB_COUNT; i++) {
        const unsigned shift = APB_SHIFTS[field_of(cfgr, variant->ppre_bits[i], 3)];
        mcu->clocks.apb_hz[i] = core_hz >> shift;
        clock_set_rate(&mcu->clocks.timers[i], mcu->now_ns,
                       shift == 0 ? core_hz : core_hz >> (shift - 1));
    }
    if (variant->choose_i2c_clocks != NULL) {
        variant->choose_i2c_clocks(self->regs, system_hz, &mcu->clocks);
    }
    mcu_call_attention(mcu);
}

static void write_register(peripheral_t *self, unsigned reg, uint32_t value) {
    enum { SW = 3 << 0, SWS = 3 << 2 };
    const rcc_variant_t *variant = self->behaviour->variant;
    for (const oscillators_t *each = variant->oscillators;
         each < variant->oscillators + MAX_OSCILLATORS; each++) {
        if (each->reg == reg) {
            value = (value & ~(each->enables << 1)) | (value & each->enables) << 1;
        }
    }
    if (reg == variant->cfgr) {
        value = (value & ~(uint32_t)SWS) | (value & SW) << 2;
    }
    if (reg == variant->csr && has_any(value, variant->remove_flags)) {
        value &= variant->remove_flags - 1;
    }
    self->regs[reg] = value;
    if (reg < variant->first_gate || reg > variant->last_gate) {
        give_out_clocks(self);
    }
}

static void reset(peripheral_t *self) {
    enum { PINRSTF = 1 << 26, PORRSTF = 1 << 27, SFTRSTF = 1 << 28 };
    const rcc_variant_t *variant = self->behaviour->variant;
    self->regs[CR] = variant->cr_at_reset;
    self->regs[variant->csr] = PINRSTF | (self->mcu->resets > 0 ? SFTRSTF : PORRSTF);
    give_out_clocks(self);
}

enum { LOW_SPEED_ON = 1 << 0, HSE_AND_PLL_ON = 1 << 16 | 1 << 24, SECOND_PLL_ON = 1 << 26 };
enum { HSION = 1 << 0, HSI14_AND_48_ON = 1 << 0 | 1 << 16, MSION = 1 << 0, L4_HSION = 1 << 8 };

static const rcc_variant_t F0 = {.cfgr = CFGR,
                                 .csr = CSR,
                                 .first_gate = 3,
                                 .last_gate = 7,
                                 .cr_at_reset = 0x83,
                                 .remove_flags = 1 << 24,
                                 .ppre_bits = {8, 8},
                                 .oscillators = {{CR, HSION | HSE_AND_PLL_ON},
                                                 {BDCR, LOW_SPEED_ON},
                                                 {CSR, LOW_SPEED_ON},
                                                 {CR2, HSI14_AND_48_ON}},
                                 .sources = sources_of_f0,
                                 .choose_i2c_clocks = i2c_clocks_of_f0};
static const rcc_variant_t F1 = {
    .cfgr = CFGR,
    .csr = CSR,
    .first_gate = 3,
    .last_gate = 7,
    .cr_at_reset = 0x83,
    .remove_flags = 1 << 24,
    .ppre_bits = {8, 11},
    .oscillators = {{CR, HSION | HSE_AND_PLL_ON}, {BDCR, LOW_SPEED_ON}, {CSR, LOW_SPEED_ON}},
    .sources = sources_of_f1};
static const rcc_variant_t F3 = {
    .cfgr = CFGR,
    .csr = CSR,
    .first_gate = 3,
    .last_gate = 7,
    .cr_at_reset = 0x83,
    .remove_flags = 1 << 24,
    .ppre_bits = {8, 11},
    .oscillators = {{CR, HSION | HSE_AND_PLL_ON}, {BDCR, LOW_SPEED_ON}, {CSR, LOW_SPEED_ON}},
    .sources = sources_of_f3,
    .choose_i2c_clocks = i2c_clocks_of_f3};
static const rcc_variant_t F4 = {.cfgr = LATER_CFGR,
                                 .csr = F4_CSR,
                                 .first_gate = 4,
                                 .last_gate = 25,
                                 .cr_at_reset = 0x83,
                                 .remove_flags = 1 << 24,
                                 .ppre_bits = {10, 13},
                                 .oscillators = {{CR, HSION | HSE_AND_PLL_ON | SECOND_PLL_ON},
                                                 {F4_BDCR, LOW_SPEED_ON},
                                                 {F4_CSR, LOW_SPEED_ON}},
                                 .sources = sources_of_f4};
static const rcc_variant_t L4 = {.cfgr = LATER_CFGR,
                                 .csr = L4_CSR,
                                 .first_gate = 10,
                                 .last_gate = 32,
                                 .cr_at_reset = 0x63,
                                 .remove_flags = 1 << 23,
                                 .ppre_bits = {8, 11},
                                 .oscillators = {{CR, MSION | HSE_AND_PLL_ON | SECOND_PLL_ON},
                                                 {L4_BDCR, LOW_SPEED_ON},
                                                 {L4_CSR, LOW_SPEED_ON},
                                                 {L4_CRRCR, 1}},
                                 .sources = sources_of_l4,
                                 .choose_i2c_clocks = i2c_clocks_of_l4};

// The L4's HSIRDY alone is two bits above its enable.
static void write_l4_register(peripheral_t *self, unsigned reg, uint32_t value) {
    put_bits(&value, reg == CR ? L4_HSION << 2 : 0, has_any(value, L4_HSION));
    write_register(self, reg, value);
}

const behaviour_t RCC_F0 = {.variant = &F0, .reset = reset, .write = write_register};
const behaviour_t RCC_F1 = {.variant = &F1, .reset = reset, .write = write_register};
const behaviour_t RCC_F3 = {.variant = &F3, .reset = reset, .write = write_register};
const behaviour_t RCC_F4 = {.variant = &F4, .reset = reset, .write = write_register};
const behaviour_t RCC_L4 = {.variant = &L4, .reset = reset, .write = write_l4_register};
