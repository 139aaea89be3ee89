// The board, simulated at its pins behind a pseudo-terminal.
// `Vtop COMMAND...` runs `COMMAND... --port TERMINAL`, and ends with its status.

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <vector>

#include "Vtop.h"

// The host's clock is its own. Here it is 2% fast, so that the board must cope and its queue fills.
constexpr double CYCLES_PER_BIT = 25e6 / BAUD / 1.02;

// The host's side of the line. Times are in bits from the start of a byte's start bit.
struct SerialPort {
    int terminal;
    double sending = 10, receiving = -1;
    unsigned sent = 0, received = 0, bits_received = 0;

    bool drive() {
        sending += 1 / CYCLES_PER_BIT;
        if (sending >= 10) {
            unsigned char byte;
            sent = read(terminal, &byte, 1) == 1 ? 0x200 | byte << 1 : 0x3ff;
            sending = 0;
        }
        return sent >> int(sending) & 1;
    }

    void sample(bool line) {
        if (receiving < 0) {
            if (!line) receiving = received = bits_received = 0;
            return;
        }
        receiving += 1 / CYCLES_PER_BIT;
        if (receiving < bits_received + 0.5) return;
        received |= line << bits_received++;
        if (bits_received < 10) return;
        const unsigned char byte = received >> 1;
        if ((received & 0x201) != 0x200) fputs("board: a start or stop bit is wrong\n", stderr);
        else if (write(terminal, &byte, 1) != 1) perror("board: a byte is lost");
        receiving = -1;
    }
};

int main(int count, char** arguments) {
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    if (count < 2 || terminal < 0 || grantpt(terminal) || unlockpt(terminal)) {
        fputs("board: needs a command and a pseudo-terminal\n", stderr);
        return 2;
    }
    fcntl(terminal, F_SETFL, O_NONBLOCK);
    std::vector<char*> command(arguments + 1, arguments + count);
    command.insert(command.end(), {const_cast<char*>("--port"), ptsname(terminal), nullptr});
    const pid_t host = fork();
    if (host == 0) {
        execvp(command[0], command.data());
        perror(command[0]);
        _exit(2);
    }

    // Nothing may rest on a power-up value that the Verilog does not give.
    Verilated::randReset(2);
    Verilated::randSeed(1);
    Vtop board;
    board.reset_button = 0;
    SerialPort port{terminal};
    int status = 0;
    while (waitpid(host, &status, WNOHANG) == 0) {
        for (int cycle = 0; cycle < 10000; cycle++) {
            board.rx = port.drive();
            board.clk_25mhz = 0;
            board.eval();
            board.clk_25mhz = 1;
            board.eval();
            port.sample(board.tx);
        }
    }
    return host > 0 && WIFEXITED(status) ? WEXITSTATUS(status) : 2;
}
