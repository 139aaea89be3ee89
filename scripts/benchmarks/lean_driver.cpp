// The peer of the jit engine: one frame through a Verilated core, with no checks and no garbage on idle inputs.
// usage: driver INPUT OUTPUT STALL [WAVEFORM]   Prints the cycles and the seconds that they took.
// It pauses in the same cycles as `sim --stall STALL`, but draws its pauses while the clock is stopped.
// A build that traces needs WAVEFORM, and writes the same time steps as `sim --wave`.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iterator>
#include <vector>

#include "Vcore.h"

#if VM_TRACE_FST
#include "verilated_fst_c.h"
using Trace = VerilatedFstC;
#elif VM_TRACE
#include "verilated_vcd_c.h"
using Trace = VerilatedVcdC;
#endif

constexpr size_t BATCH_CYCLES = 4096;

// The number at `index` in the SplitMix64 sequence of `seed`.
static uint64_t draw(uint64_t seed, uint64_t index) {
    uint64_t mixed = seed + (index + 1) * 0x9e3779b97f4a7c15;
    mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
    return mixed ^ mixed >> 31;
}

// Whether one side goes on, each time that it is asked.
struct Pauses {
    uint64_t seed, threshold, asked = 0;
    bool goes[BATCH_CYCLES] = {};

    void draw_batch() {
        for (uint64_t index = asked; index < asked + BATCH_CYCLES; ++index) {
            goes[index % BATCH_CYCLES] = draw(seed, index) >= threshold;
        }
    }

    bool next() { return goes[asked++ % BATCH_CYCLES]; }
};

int main(int, char** arguments) {
    std::ifstream file(arguments[1], std::ios::binary);
    std::vector<char> input(std::istreambuf_iterator<char>(file), {});
    const size_t length = input.size();
    input.resize(length + 16);
    std::vector<char> output(size_t{1} << 24);

    const auto threshold = static_cast<uint64_t>(std::ldexp(std::atof(arguments[3]), 64));
    Pauses sender{draw(1, 0), threshold}, receiver{draw(1, 3), threshold};

    VerilatedContext context;
#if VM_TRACE
    context.traceEverOn(true);
#else
    context.threads(1);
#endif
    Vcore core(&context);
#if VM_TRACE
    Trace trace;
    core.trace(&trace, 99);
    trace.open(arguments[4]);
#endif
    constexpr size_t in_bytes = sizeof core.s_axis_tdata, out_bytes = sizeof core.m_axis_tdata;
    size_t sent = 0, received = 0;
    const auto offer = [&] {
        const size_t bytes = std::min(in_bytes, length - sent);
        std::memcpy(static_cast<void*>(&core.s_axis_tdata), &input[sent], in_bytes);
        core.s_axis_tkeep = (1u << bytes) - 1;
        core.s_axis_tlast = sent + bytes == length;
        core.s_axis_tvalid = 1;
        sent += bytes;
    };

    core.rst = 1;
    core.s_axis_tvalid = 0;
    core.m_axis_tready = 1;
    for (const int level : {0, 1}) {
        core.clk = level;
        core.eval();
    }
    core.rst = 0;

    unsigned long cycles = 0;
    bool has_sent_all = false, done = false;
    const auto cycle = [&] {
        if (!core.s_axis_tvalid && !has_sent_all && (threshold == 0 || sender.next())) {
            offer();
        }
        core.m_axis_tready = threshold == 0 || receiver.next();
#if VM_TRACE
        // With the new inputs settled first, each signal changes once in a cycle.
        core.eval();
        trace.dump(static_cast<uint64_t>(10 * cycles));
#endif
        core.clk = 0;
        core.eval();
#if VM_TRACE
        trace.dump(static_cast<uint64_t>(10 * cycles + 5));
#endif
        const bool taken = core.s_axis_tvalid && core.s_axis_tready;
        if (core.m_axis_tvalid && core.m_axis_tready) {
            std::memcpy(&output[received], &core.m_axis_tdata, out_bytes);
            received += __builtin_popcount(core.m_axis_tkeep);
            done = core.m_axis_tlast;
        }
        core.clk = 1;
        core.eval();
        if (taken) {
            has_sent_all = core.s_axis_tlast;
            core.s_axis_tvalid = 0;
        }
    };

    std::chrono::duration<double> elapsed{};
    while (!done && received + BATCH_CYCLES * out_bytes <= output.size()) {
        sender.draw_batch();
        receiver.draw_batch();
        const auto start = std::chrono::steady_clock::now();
        for (const auto end = cycles + BATCH_CYCLES; !done && cycles < end; ++cycles) {
            cycle();
        }
        elapsed += std::chrono::steady_clock::now() - start;
    }
#if VM_TRACE
    trace.close();
#endif

    std::ofstream(arguments[2], std::ios::binary).write(output.data(), received);
    std::printf("%lu %f\n", cycles, elapsed.count());
}
