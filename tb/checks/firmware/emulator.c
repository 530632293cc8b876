#include "checks/firmware/emulator.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum {
    THUMB = 1,
    UNUSED_RAM = 0xA5,
    MAX_INSTRUCTIONS = 1000000, /* for one event; far above need */
    MAX_TRANSFER = 256
};

static bool went_well(emulator *cpu, uc_err error) {
    if (error != UC_ERR_OK && !cpu->error) {
        cpu->error = uc_strerror(error);
    }
    return !cpu->error;
}

static void transfer(emulator *cpu) {
    machine_registers *io = &cpu->io;
    uint8_t tx[MAX_TRANSFER];
    uint8_t rx[MAX_TRANSFER] = {0};
    if (io->tx_length > sizeof tx || io->rx_length > sizeof rx) {
        cpu->error = "a transfer is too long for the controller";
    } else if (went_well(cpu, uc_mem_read(cpu->engine, io->tx, tx, io->tx_length))) {
        io->result = (uint32_t)bdled_sim_i2c(cpu->sim, (uint8_t)io->start, tx, io->tx_length, rx,
                                             io->rx_length);
        went_well(cpu, uc_mem_write(cpu->engine, io->rx, rx, io->rx_length));
    }
}

static uint64_t read_register(uc_engine *engine, uint64_t offset, unsigned size, void *user) {
    (void)engine;
    const emulator *cpu = user;
    uint32_t word = 0;
    if (size == sizeof word && offset + size <= sizeof cpu->io) {
        memcpy(&word, (const char *)&cpu->io + offset, size);
    }
    return word;
}

static void write_register(uc_engine *engine, uint64_t offset, unsigned size, uint64_t value,
                           void *user) {
    (void)engine;
    emulator *cpu = user;
    uint32_t word = (uint32_t)value;
    if (size == sizeof word && offset + size <= sizeof cpu->io) {
        memcpy((char *)&cpu->io + offset, &word, size);
    }
    if (offset == offsetof(machine_registers, start)) {
        transfer(cpu);
    } else if (offset == offsetof(machine_registers, delay)) {
        bdled_sim_delay_us(cpu->sim, word);
    } else if (offset == offsetof(machine_registers, done)) {
        cpu->is_done = true;
    }
}

static void load_and_reset(emulator *cpu, const char *image) {
    static uint32_t flash[MACHINE_FLASH_SIZE / 4];
    uint8_t ram[MACHINE_RAM_SIZE];
    FILE *file = fopen(image, "rb");
    if (!file) {
        cpu->error = strerror(errno);
        return;
    }
    size_t size = fread(flash, 1, sizeof flash, file);
    fclose(file);
    memset(ram, UNUSED_RAM, sizeof ram);
    went_well(cpu, uc_mem_write(cpu->engine, MACHINE_FLASH, flash, size));
    went_well(cpu, uc_mem_write(cpu->engine, MACHINE_RAM, ram, sizeof ram));
    went_well(cpu, uc_reg_write(cpu->engine, UC_ARM_REG_SP, &flash[0]));
    went_well(cpu, uc_reg_write(cpu->engine, UC_ARM_REG_PC, &flash[1]));
}

void emulator_open(emulator *cpu, const char *image, bdled_sim *sim, size_t chip,
                   const bdled_config *wiring) {
    *cpu = (emulator){.sim = sim,
                      .io = {.chip = (uint32_t)chip,
                             .backlight_leds = wiring->backlight_leds,
                             .sub_leds = wiring->sub_leds,
                             .flash_leds = wiring->flash_leds}};
    if (!went_well(cpu, uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &cpu->engine))) {
        return;
    }
    uc_engine *engine = cpu->engine;
    went_well(cpu, uc_ctl_set_cpu_model(engine, UC_CPU_ARM_CORTEX_M0));
    went_well(cpu,
              uc_mem_map(engine, MACHINE_FLASH, MACHINE_FLASH_SIZE, UC_PROT_READ | UC_PROT_EXEC));
    went_well(cpu, uc_mem_map(engine, MACHINE_RAM, MACHINE_RAM_SIZE, UC_PROT_READ | UC_PROT_WRITE));
    went_well(cpu, uc_mmio_map(engine, MACHINE_IO, MACHINE_IO_SIZE, read_register, cpu,
                               write_register, cpu));
    load_and_reset(cpu, image);
}

/* Unicorn returns at WFI, and goes on after it when it is started again. */
bdled_status emulator_deliver(void *user, handset_event event) {
    emulator *cpu = user;
    uint32_t pc = 0;
    cpu->io.event = event;
    cpu->is_done = false;
    if (!cpu->error && went_well(cpu, uc_reg_read(cpu->engine, UC_ARM_REG_PC, &pc)) &&
        went_well(cpu, uc_emu_start(cpu->engine, pc | THUMB, UINT32_MAX, 0, MAX_INSTRUCTIONS)) &&
        !cpu->is_done) {
        cpu->error = "the firmware hangs";
    }
    return cpu->error ? BDLED_NOT_READY : (bdled_status)cpu->io.done;
}

size_t emulator_stack_used(const emulator *cpu) {
    uint8_t ram[MACHINE_RAM_SIZE] = {0};
    size_t untouched = 0;
    uc_mem_read(cpu->engine, MACHINE_RAM, ram, sizeof ram);
    while (untouched < sizeof ram && ram[untouched] == UNUSED_RAM) {
        untouched++;
    }
    return sizeof ram - untouched;
}

void emulator_close(emulator *cpu) {
    if (cpu->engine) {
        uc_close(cpu->engine);
    }
}
