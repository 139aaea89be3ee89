// Sends bytes of 8 bits with no parity and one stop bit.
module uart_tx #(
    parameter CYCLES_PER_BIT = 217
) (
    input  wire       clk,
    input  wire       rst,
    input  wire [7:0] data,
    input  wire       valid,
    output wire       ready,
    output wire       tx
);
    localparam WIDTH = $clog2(CYCLES_PER_BIT);
    localparam LAST_CYCLE = CYCLES_PER_BIT - 1;
    localparam [WIDTH-1:0] BIT = LAST_CYCLE[WIDTH-1:0];

    // Inverted, so that the line is idle from power-up, when the registers are zero.
    reg [8:0] inverted = 0;
    reg [WIDTH-1:0] timer;
    reg [3:0] bits_left;

    assign ready = bits_left == 0;
    assign tx = !inverted[0];

    always @(posedge clk) begin
        timer <= timer - 1;
        if (rst) begin
            inverted <= 0;
            bits_left <= 0;
        end else if (ready) begin
            timer <= BIT;
            if (valid) begin
                inverted <= {~data, 1'b1};
                bits_left <= 10;
            end
        end else if (timer == 0) begin
            timer <= BIT;
            inverted <= inverted >> 1;
            bits_left <= bits_left - 1;
        end
    end
endmodule
