// The peer of the jit engine: one frame through a Verilated core, with no pauses and no checks.
// usage: driver INPUT OUTPUT [WAVEFORM]   Prints the cycles and the seconds that they took.
// A build that traces needs WAVEFORM, and writes the same time steps as `sim --wave`.
#include <algorithm>
#include <chrono>
#include <cstdio>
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

int main(int, char** arguments) {
    std::ifstream file(arguments[1], std::ios::binary);
    std::vector<char> input(std::istreambuf_iterator<char>(file), {});
    const size_t length = input.size();
    input.resize(length + 16);
    std::vector<char> output(size_t{1} << 24);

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
    trace.open(arguments[3]);
#endif
    constexpr size_t in_bytes = sizeof core.s_axis_tdata, out_bytes = sizeof core.m_axis_tdata;
    size_t sent = 0, received = 0;
    const auto offer = [&] {
        const size_t bytes = std::min(in_bytes, length - sent);
        std::memcpy(static_cast<void*>(&core.s_axis_tdata), &input[sent], in_bytes);
        core.s_axis_tkeep = (1u << bytes) - 1;
        core.s_axis_tlast = sent + bytes == length;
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
    core.s_axis_tvalid = 1;
    offer();

    unsigned long cycles = 0;
    const auto start = std::chrono::steady_clock::now();
    for (bool done = false; !done && received + out_bytes <= output.size(); ++cycles) {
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
        if (core.m_axis_tvalid) {
            std::memcpy(&output[received], &core.m_axis_tdata, out_bytes);
            received += __builtin_popcount(core.m_axis_tkeep);
            done = core.m_axis_tlast;
        }
        core.clk = 1;
        core.eval();
        if (taken && core.s_axis_tlast) {
            core.s_axis_tvalid = 0;
        } else if (taken) {
            offer();
        }
    }
#if VM_TRACE
    trace.close();
#endif
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

    std::ofstream(arguments[2], std::ios::binary).write(output.data(), received);
    std::printf("%lu %f\n", cycles, elapsed.count());
}
