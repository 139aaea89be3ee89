// Turns bytes from the line into frames. A queue holds them while the encoder waits for the line out.
module link_in (
    input  wire       clk,
    input  wire       rst,
    input  wire [7:0] data,
    input  wire       valid,
    // High for one cycle after every ROOM_BYTES of a frame's bytes on the line.
    output reg        has_room,
    output wire [7:0] tdata,
    output wire       tkeep,
    output wire       tlast,
    output wire       tvalid,
    input  wire       tready
);
    `include "codes.vh"
    localparam COUNT_BITS = $clog2(ROOM_BYTES), ADDRESS_BITS = COUNT_BITS + 1;

    reg [7:0] queue[0:2*ROOM_BYTES-1];
    reg [ADDRESS_BITS:0] written, read;
    reg [7:0] head;
    reg has_head, is_escaped;
    reg [COUNT_BITS-1:0] count;

    wire is_escape = !is_escaped && head == ESCAPE;
    assign tdata  = is_escaped ? ESCAPE : head;
    // A frame ends with an empty beat, so no byte need wait to learn whether it is the last.
    assign tlast  = is_escaped && head != CODE_ESCAPE;
    assign tkeep  = !tlast;
    assign tvalid = has_head && !is_escape;
    wire leaves = has_head && (is_escape || tready);
    wire fetches = written != read && (!has_head || leaves);

    always @(posedge clk) begin
        if (valid) queue[written[ADDRESS_BITS-1:0]] <= data;
        if (fetches) head <= queue[read[ADDRESS_BITS-1:0]];
    end

    always @(posedge clk) begin
        if (valid) written <= written + 1;
        if (fetches) read <= read + 1;
        has_head <= fetches || has_head && !leaves;
        has_room <= leaves && &count && !tlast;
        if (leaves) begin
            is_escaped <= is_escape;
            count <= tlast ? 0 : count + 1;
        end
        if (rst) {written, read, has_head, is_escaped, count, has_room} <= 0;
    end
endmodule
