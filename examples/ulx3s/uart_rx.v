// Receives bytes of 8 bits with no parity and one stop bit.
module uart_rx #(
    parameter CYCLES_PER_BIT = 217
) (
    input  wire       clk,
    input  wire       rst,
    input  wire       rx,
    output reg  [7:0] data,
    // High for one cycle. The line cannot wait, so there is no ready.
    output reg        valid
);
    localparam WIDTH = $clog2(CYCLES_PER_BIT);
    localparam LAST_CYCLE = CYCLES_PER_BIT - 1;
    localparam [WIDTH-1:0] BIT = LAST_CYCLE[WIDTH-1:0];
    // Less the cycle that it takes to see the start bit.
    localparam [WIDTH-1:0] HALF_BIT = BIT / 2 - 1;
    localparam [3:0] START = 10, STOP = 1, IDLE = 0;

    // The line is not in step with the clock.
    reg [1:0] synchroniser;
    wire line = synchroniser[1];
    reg [WIDTH-1:0] timer;
    reg [3:0] bits_left;

    always @(posedge clk) begin
        synchroniser <= {synchroniser[0], rx};
        valid <= 0;
        timer <= timer - 1;
        if (rst) begin
            bits_left <= IDLE;
        end else if (bits_left == IDLE) begin
            timer <= HALF_BIT;
            if (!line) bits_left <= START;
        end else if (timer == 0) begin
            timer <= BIT;
            bits_left <= bits_left - 1;
            // A start bit that has ended by its middle was a glitch.
            if (bits_left == START && line) bits_left <= IDLE;
            if (bits_left == STOP) valid <= line;
            else data <= {line, data[7:1]};
        end
    end
endmodule
