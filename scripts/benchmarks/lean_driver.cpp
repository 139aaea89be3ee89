// The peer of the jit engine: one frame through a Verilated core, with no pauses and no checks.
// usage: driver INPUT OUTPUT   Prints the cycles and the seconds that they took.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <iterator>
#include <vector>

#include "Vcore.h"

int main(int, char** arguments) {
    std::ifstream file(arguments[1], std::ios::binary);
    std::vector<char> input(std::istreambuf_iterator<char>(file), {});
    const size_t length = input.size();
    input.resize(length + 16);
    std::vector<char> output(size_t{1} << 24);

    VerilatedContext context;
    context.threads(1);
    Vcore core(&context);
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
        core.clk = 0;
        core.eval();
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
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

    std::ofstream(arguments[2], std::ios::binary).write(output.data(), received);
    std::printf("%lu %f\n", cycles, elapsed.count());
}
