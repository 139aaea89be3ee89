// Turns frames into bytes for the line, and tells the host of room in the queue.
module link_out (
    input  wire       clk,
    input  wire       rst,
    input  wire       has_room,
    input  wire [7:0] tdata,
    input  wire       tkeep,
    input  wire       tlast,
    input  wire       tuser,
    input  wire       tvalid,
    output wire       tready,
    output reg  [7:0] data,
    output reg        valid,
    input  wire       ready
);
    `include "codes.vh"

    // What is still to be sent: the second byte of a code, and the end of a frame.
    reg owes_code, owes_end;
    reg [7:0] code;
    reg is_bad;
    // The host waits for these, so at most two are ever owed.
    reg [1:0] rooms_made, rooms_told;
    wire owes_room = rooms_made != rooms_told;

    assign tready = !valid && !owes_code && !owes_room && !owes_end;

    always @(posedge clk) begin
        if (valid) begin
            valid <= !ready;
        end else if (owes_code) begin
            {valid, data, owes_code} <= {1'b1, code, 1'b0};
        end else if (owes_room || owes_end) begin
            {valid, data, owes_code} <= {1'b1, ESCAPE, 1'b1};
            code <= owes_room ? CODE_ROOM : is_bad ? CODE_BAD : CODE_END;
            if (owes_room) rooms_told <= rooms_told + 1;
            else owes_end <= 0;
        end else if (tvalid) begin
            {valid, data} <= {tkeep, tdata};
            {owes_code, code} <= {tkeep && tdata == ESCAPE, CODE_ESCAPE};
            {owes_end, is_bad} <= {tlast, tuser};
        end
        if (has_room) rooms_made <= rooms_made + 1;
        if (rst) {valid, owes_code, owes_end, rooms_made, rooms_told} <= 0;
    end
endmodule
