// The RCC (reset and clock control) of each series. It computes the clock rates from its registers.
// Oscillators and PLLs are ready as soon as they are enabled, and a peripheral runs whether or not
// its clock is enabled.
#include "frontends/firmware/stm32/rcc.h"

#include "base/arrays.h"
#include "frontends/firmware/stm32/behaviours.h"

enum { LSE_HZ = 32768, MAX_OSCILLATORS = 4 };
enum { MIN_CORE_HZ = 32768, MAX_CORE_HZ = 250 * MHZ };
enum { CR = 0 };

typedef struct {
    uint64_t system_hz;
    uint64_t usb_hz; // The USB clock, or 0 if it is not derived from the crystal.
    bool pll_input_is_out_of_range;
} sources_t;

// The oscillator-enable bits in one register. Each oscillator's ready flag is one bit above its
// enable bit.
typedef struct {
    unsigned reg;
    uint32_t enables;
} oscillators_t;

typedef struct {
    unsigned cfgr, csr;
    // The range of the registers that reset peripherals and enable their clocks. A write to one of
    // these cannot change a clock rate, so the rates are not recomputed after it.
    unsigned first_enable_reg, last_enable_reg;
    unsigned apb_resets[APB_COUNT]; // For each APB, the register that resets its peripherals.
    uint32_t remove_flags;
    uint32_t max_system_hz;
    bool usb_has_own_divider;
    unsigned ppre_bits[APB_COUNT];
    oscillators_t oscillators[MAX_OSCILLATORS];
    sources_t (*sources)(const uint32_t *regs, uint64_t crystal_hz);
    void (*choose_serial_clocks)(const uint32_t *regs, uint32_t system_hz, clocks_t *clocks);
} rcc_variant_t;

// ---- The F0, F1 and F3

enum { CFGR = 1, BDCR = 8, CSR = 9, CFGR2 = 11, CFGR3 = 12, CR2 = 13 };
enum { HSI_HZ = 8 * MHZ, PLLXTPRE = 1 << 17, USBPRE = 1 << 22 };
enum { PLL_FROM_HALF_HSI, PLL_FROM_HSI, PLL_FROM_CRYSTAL, PLL_FROM_HSI48 };

static sources_t divide_and_multiply(uint32_t cfgr, unsigned source, unsigned divider,
                                     uint64_t crystal_hz) {
    const uint64_t inputs[] = {HSI_HZ / 2, HSI_HZ / divider, crystal_hz / divider,
                               USB_HZ / divider};
    const uint64_t pll_hz = inputs[source] * min_u64(field_of(cfgr, 18, 4) + 2, 16);
    const uint64_t choices[] = {HSI_HZ, crystal_hz, pll_hz, USB_HZ};
    return (sources_t){.system_hz = choices[field_of(cfgr, 0, 2)],
                       .usb_hz = source == PLL_FROM_CRYSTAL ? pll_hz : 0};
}

static sources_t sources_of_f0(const uint32_t *regs, uint64_t crystal_hz) {
    const unsigned divider = field_of(regs[CFGR2], 0, 4) + 1;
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

static void serial_clocks_of_f3(const uint32_t *regs, uint32_t system_hz, clocks_t *clocks) {
    static const unsigned USART_BITS[] = {0, 16, 18, 20, 22};
    const uint32_t usart_choices[] = {0, system_hz, LSE_HZ, HSI_HZ};
    for (unsigned i = 0; i < I2C_COUNT; i++) {
        clocks->i2c_hz[i] = field_of(regs[CFGR3], 4 + i, 1) ? system_hz : HSI_HZ;
    }
    for (size_t i = 0; i < COUNT_OF(USART_BITS); i++) {
        clocks->usart_hz[i] = usart_choices[field_of(regs[CFGR3], USART_BITS[i], 2)];
    }
}

static void serial_clocks_of_f0(const uint32_t *regs, uint32_t system_hz, clocks_t *clocks) {
    serial_clocks_of_f3(regs, system_hz, clocks);
    clocks->i2c_hz[1] = clocks->apb_hz[0];
}

// ---- The F4 and L4

enum { HSI16_HZ = 16 * MHZ, LATER_CFGR = 2 };
enum { MSIRGSEL = 1 << 3 }; // A bit of the L4's CR.
enum { F4_PLLCFGR = 1, F4_BDCR = 28, F4_CSR = 29 };
enum { L4_PLLCFGR = 3, L4_CCIPR = 34, L4_BDCR = 36, L4_CSR = 37, L4_CRRCR = 38 };

static uint64_t divide(uint64_t hz, unsigned divider) {
    return divider != 0 ? hz / divider : 0;
}

// The F4's PLL is specified for an input of 1 to 2 MHz. We allow a little more, as ST's tools do,
// for a 25 MHz crystal divided by 12.
static sources_t sources_of_f4(const uint32_t *regs, uint64_t crystal_hz) {
    enum { MIN_INPUT_HZ = MHZ, MAX_INPUT_HZ = 2100000 };
    const uint32_t pll = regs[F4_PLLCFGR];
    const bool from_crystal = field_of(pll, 22, 1);
    const uint64_t input_hz = divide(crystal_hz, field_of(pll, 0, 6));
    const uint64_t vco_hz =
        divide((from_crystal ? crystal_hz : HSI16_HZ) * field_of(pll, 6, 9), field_of(pll, 0, 6));
    const uint64_t pll_hz = divide(vco_hz, 2 * (field_of(pll, 16, 2) + 1));
    const uint64_t choices[] = {HSI16_HZ, crystal_hz, pll_hz, pll_hz};
    return (sources_t){choices[field_of(regs[LATER_CFGR], 0, 2)],
                       from_crystal ? divide(vco_hz, field_of(pll, 24, 4)) : 0,
                       from_crystal && (input_hz < MIN_INPUT_HZ || input_hz > MAX_INPUT_HZ)};
}

// The frequency of the L4's MSI oscillator comes from the range field in CSR, or from the one in CR
// once MSIRGSEL is set.
static sources_t sources_of_l4(const uint32_t *regs, uint64_t crystal_hz) {
    static const uint32_t MSI_KHZ[16] = {100,  200,  400,   800,   1000,  2000,
                                         4000, 8000, 16000, 24000, 32000, 48000};
    enum { FROM_CRYSTAL = 3, MIN_INPUT_HZ = 4 * MHZ, MAX_INPUT_HZ = 16 * MHZ };
    const uint32_t pll = regs[L4_PLLCFGR];
    const bool from_crystal = field_of(pll, 0, 2) == FROM_CRYSTAL;
    const unsigned divider = field_of(pll, 4, 3) + 1;
    const unsigned msi_range =
        has_any(regs[CR], MSIRGSEL) ? field_of(regs[CR], 4, 4) : field_of(regs[L4_CSR], 8, 4);
    const uint64_t msi_hz = 1000ULL * MSI_KHZ[msi_range];
    const uint64_t inputs[] = {0, msi_hz, HSI16_HZ, crystal_hz};
    const uint64_t input_hz = crystal_hz / divider;
    const uint64_t vco_hz = inputs[field_of(pll, 0, 2)] * field_of(pll, 8, 7) / divider;
    const uint64_t choices[] = {msi_hz, HSI16_HZ, crystal_hz,
                                divide(vco_hz, 2 * (field_of(pll, 25, 2) + 1))};
    return (sources_t){choices[field_of(regs[LATER_CFGR], 0, 2)],
                       from_crystal ? divide(vco_hz, 2 * (field_of(pll, 21, 2) + 1)) : 0,
                       from_crystal && (input_hz < MIN_INPUT_HZ || input_hz > MAX_INPUT_HZ)};
}

static void serial_clocks_of_l4(const uint32_t *regs, uint32_t system_hz, clocks_t *clocks) {
    enum { USART_COUNT = 3, LPUART_BIT = 10 };
    const uint32_t i2c_choices[] = {clocks->apb_hz[0], system_hz, HSI16_HZ, HSI16_HZ};
    const uint32_t usart_choices[] = {0, system_hz, HSI16_HZ, LSE_HZ};
    for (unsigned i = 0; i < I2C_COUNT; i++) {
        clocks->i2c_hz[i] = i2c_choices[field_of(regs[L4_CCIPR], 12 + 2 * i, 2)];
    }
    for (unsigned i = 0; i < USART_COUNT; i++) {
        clocks->usart_hz[i] = usart_choices[field_of(regs[L4_CCIPR], 2 * i, 2)];
    }
    clocks->usart_hz[LPUART_CLOCK] = usart_choices[field_of(regs[L4_CCIPR], LPUART_BIT, 2)];
}

// ---- Code for all series

static uint32_t within_limits(uint64_t hz) {
    return hz < MIN_CORE_HZ ? MIN_CORE_HZ : (uint32_t)min_u64(hz, MAX_CORE_HZ);
}

static unsigned ahb_shift(const stm32_peripheral_t *self) {
    static const uint8_t SHIFTS[16] = {[8] = 1, 2, 3, 4, 6, 7, 8, 9};
    const rcc_variant_t *variant = self->behaviour->variant;
    return SHIFTS[field_of(self->regs[variant->cfgr], 4, 4)];
}

static unsigned apb_shift(const stm32_peripheral_t *self, size_t apb) {
    static const uint8_t SHIFTS[8] = {[4] = 1, 2, 3, 4};
    const rcc_variant_t *variant = self->behaviour->variant;
    return SHIFTS[field_of(self->regs[variant->cfgr], variant->ppre_bits[apb], 3)];
}

clock_rates_t rcc_rates_with(const stm32_mcu_t *mcu, uint32_t crystal_hz) {
    const stm32_peripheral_t *self = mcu->first_of[PURPOSE_RCC];
    const rcc_variant_t *variant = self->behaviour->variant;
    const sources_t sources = variant->sources(self->regs, crystal_hz);
    const uint64_t core_hz = sources.system_hz >> ahb_shift(self);
    return (clock_rates_t){.core_hz = core_hz,
                           .apb1_hz = core_hz >> apb_shift(self, 0),
                           .usb_hz = sources.usb_hz,
                           .usb_has_own_divider = variant->usb_has_own_divider,
                           .is_overclocked = sources.system_hz > variant->max_system_hz,
                           .pll_input_is_out_of_range = sources.pll_input_is_out_of_range};
}

bool rcc_runs_from_crystal(const stm32_mcu_t *mcu) {
    return rcc_rates_with(mcu, DEFAULT_CRYSTAL_HZ).core_hz != rcc_rates_with(mcu, 0).core_hz;
}

// Wakes the timers after a clock changes rate, so that they reschedule the interrupts that they
// computed from the old rate.
static void wake_timers(stm32_mcu_t *mcu) {
    for (size_t i = 0; i < mcu->waking_count; i++) {
        if (mcu->waking[i]->behaviour->counts_clock_ticks) {
            peripheral_wake_at(mcu->waking[i], mcu->now_ns);
        }
    }
}

// Recomputes all the clock rates from the registers. If the core has been switched to a crystal of
// unknown frequency, the rates stay unchanged until that has been guessed.
static void update_clocks(stm32_peripheral_t *self) {
    const rcc_variant_t *variant = self->behaviour->variant;
    stm32_mcu_t *mcu = self->mcu;
    mcu_request_attention(mcu);
    mcu->needs_crystal_guess = mcu->crystal_hz == 0 && rcc_runs_from_crystal(mcu);
    if (mcu->needs_crystal_guess) {
        return;
    }
    const uint32_t system_hz =
        within_limits(variant->sources(self->regs, mcu->crystal_hz).system_hz);
    const uint32_t core_hz = within_limits(system_hz >> ahb_shift(self));
    clock_set_rate(&mcu->clocks.core, mcu->now_ns, core_hz);
    mcu->cycle_time = (NS_PER_S << FRACTION_BITS) / core_hz;
    for (size_t i = 0; i < APB_COUNT; i++) {
        const unsigned shift = apb_shift(self, i);
        mcu->clocks.apb_hz[i] = core_hz >> shift;
        clock_set_rate(&mcu->clocks.timers[i], mcu->now_ns,
                       shift == 0 ? core_hz : core_hz >> (shift - 1));
    }
    if (variant->choose_serial_clocks != NULL) {
        variant->choose_serial_clocks(self->regs, system_hz, &mcu->clocks);
    }
    wake_timers(mcu);
}

void rcc_set_crystal(stm32_mcu_t *mcu, uint32_t crystal_hz) {
    mcu->crystal_hz = crystal_hz;
    update_clocks(mcu->first_of[PURPOSE_RCC]);
}

// Resets the peripherals whose bits are set in an APB's reset register. On every series, bit n
// belongs to the peripheral at offset n * 400h from the start of that APB.
static void reset_peripherals(stm32_mcu_t *mcu, unsigned apb, uint32_t bits) {
    enum { APB1_BASE = 0x40000000, APB_SPACING = 0x10000, PERIPHERAL_SPACING = 0x400 };
    for (unsigned bit = 0; bit < 32; bit++) {
        const uint32_t base = APB1_BASE + apb * APB_SPACING + bit * PERIPHERAL_SPACING;
        stm32_peripheral_t *peripheral = has_any(bits, 1U << bit) ? mcu_find(mcu, base) : NULL;
        if (peripheral != NULL && peripheral->behaviour->obeys_reset_bit) {
            peripheral_reset(peripheral);
        }
    }
}

static void write_register(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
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
    if (reg == variant->csr) {
        const uint32_t settings = variant->remove_flags - 1;
        const uint32_t flags = has_any(value, variant->remove_flags) ? 0 : self->regs[reg];
        value = (value & settings) | (flags & ~settings);
    }
    for (unsigned apb = 0; apb < APB_COUNT; apb++) {
        if (reg == variant->apb_resets[apb]) {
            reset_peripherals(self->mcu, apb, value | self->regs[reg]);
        }
    }
    self->regs[reg] = value;
    if (reg < variant->first_enable_reg || reg > variant->last_enable_reg) {
        update_clocks(self);
    }
}

static void reset(stm32_peripheral_t *self) {
    enum { PINRSTF = 1 << 26, PORRSTF = 1 << 27, SFTRSTF = 1 << 28 };
    const rcc_variant_t *variant = self->behaviour->variant;
    self->regs[variant->csr] |= PINRSTF | (self->mcu->resets > 0 ? SFTRSTF : PORRSTF);
    update_clocks(self);
}

enum { LOW_SPEED_ON = 1 << 0, HSE_AND_PLL_ON = 1 << 16 | 1 << 24, SECOND_PLL_ON = 1 << 26 };
enum { HSION = 1 << 0, HSI14_AND_48_ON = 1 << 0 | 1 << 16, MSION = 1 << 0, L4_HSION = 1 << 8 };

static const rcc_variant_t F0 = {.cfgr = CFGR,
                                 .csr = CSR,
                                 .first_enable_reg = 3,
                                 .last_enable_reg = 7,
                                 .apb_resets = {4, 3},
                                 .max_system_hz = 48 * MHZ,
                                 .remove_flags = 1 << 24,
                                 .ppre_bits = {8, 8},
                                 .oscillators = {{CR, HSION | HSE_AND_PLL_ON},
                                                 {BDCR, LOW_SPEED_ON},
                                                 {CSR, LOW_SPEED_ON},
                                                 {CR2, HSI14_AND_48_ON}},
                                 .sources = sources_of_f0,
                                 .choose_serial_clocks = serial_clocks_of_f0};
static const rcc_variant_t F1 = {
    .cfgr = CFGR,
    .csr = CSR,
    .first_enable_reg = 3,
    .last_enable_reg = 7,
    .apb_resets = {4, 3},
    .max_system_hz = 72 * MHZ,
    .remove_flags = 1 << 24,
    .ppre_bits = {8, 11},
    .oscillators = {{CR, HSION | HSE_AND_PLL_ON}, {BDCR, LOW_SPEED_ON}, {CSR, LOW_SPEED_ON}},
    .sources = sources_of_f1};
static const rcc_variant_t F3 = {
    .cfgr = CFGR,
    .csr = CSR,
    .first_enable_reg = 3,
    .last_enable_reg = 7,
    .apb_resets = {4, 3},
    .max_system_hz = 72 * MHZ,
    .remove_flags = 1 << 24,
    .ppre_bits = {8, 11},
    .oscillators = {{CR, HSION | HSE_AND_PLL_ON}, {BDCR, LOW_SPEED_ON}, {CSR, LOW_SPEED_ON}},
    .sources = sources_of_f3,
    .choose_serial_clocks = serial_clocks_of_f3};
static const rcc_variant_t F4 = {.cfgr = LATER_CFGR,
                                 .csr = F4_CSR,
                                 .first_enable_reg = 4,
                                 .last_enable_reg = 25,
                                 .apb_resets = {8, 9},
                                 .max_system_hz = 168 * MHZ,
                                 .usb_has_own_divider = true,
                                 .remove_flags = 1 << 24,
                                 .ppre_bits = {10, 13},
                                 .oscillators = {{CR, HSION | HSE_AND_PLL_ON | SECOND_PLL_ON},
                                                 {F4_BDCR, LOW_SPEED_ON},
                                                 {F4_CSR, LOW_SPEED_ON}},
                                 .sources = sources_of_f4};
static const rcc_variant_t L4 = {.cfgr = LATER_CFGR,
                                 .csr = L4_CSR,
                                 .first_enable_reg = 10,
                                 .last_enable_reg = 32,
                                 .apb_resets = {14, 16},
                                 .max_system_hz = 80 * MHZ,
                                 .usb_has_own_divider = true,
                                 .remove_flags = 1 << 23,
                                 .ppre_bits = {8, 11},
                                 .oscillators = {{CR, MSION | HSE_AND_PLL_ON | SECOND_PLL_ON},
                                                 {L4_BDCR, LOW_SPEED_ON},
                                                 {L4_CSR, LOW_SPEED_ON},
                                                 {L4_CRRCR, 1}},
                                 .sources = sources_of_l4,
                                 .choose_serial_clocks = serial_clocks_of_l4};

// On the F0 and F3, PLLXTPRE in CFGR is the same bit as the lowest bit of PREDIV in CFGR2, so a
// write to either register updates the other.
static void write_f0_register(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    if (reg == CFGR) {
        put_bits(&self->regs[CFGR2], 1, has_any(value, PLLXTPRE));
    } else if (reg == CFGR2) {
        put_bits(&self->regs[CFGR], PLLXTPRE, has_any(value, 1));
    }
    write_register(self, reg, value);
}

// Handles three quirks of the L4. HSIRDY is two bits above its enable bit, not one. Only a reset
// clears MSIRGSEL. The MSI range in CSR is writable only while MSIRGSEL is set.
static void write_l4_register(stm32_peripheral_t *self, unsigned reg, uint32_t value) {
    enum { MSISRANGE = 0xF << 8 };
    const uint32_t *regs = self->regs;
    if (reg == CR) {
        put_bits(&value, L4_HSION << 2, has_any(value, L4_HSION));
        value |= regs[CR] & MSIRGSEL;
    } else if (reg == L4_CSR && !has_any(regs[CR], MSIRGSEL)) {
        value = (value & ~(uint32_t)MSISRANGE) | (regs[L4_CSR] & MSISRANGE);
    }
    write_register(self, reg, value);
}

#define RCC_OF(series, writer)                                                                     \
    { .purpose = PURPOSE_RCC, .variant = &(series), .reset = reset, .write = (writer) }

const behaviour_t RCC_F0 = RCC_OF(F0, write_f0_register);
const behaviour_t RCC_F1 = RCC_OF(F1, write_register);
const behaviour_t RCC_F3 = RCC_OF(F3, write_f0_register);
const behaviour_t RCC_F4 = RCC_OF(F4, write_register);
const behaviour_t RCC_L4 = RCC_OF(L4, write_l4_register);
