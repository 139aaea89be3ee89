// A stream block behaves as a plain queue: no beat is lost, repeated, changed or reordered.
//
// The one assumption is a reset in the first cycle. Otherwise every input is free in every cycle.
// `count` and `queue` come out so that each proof can tie them to its block's registers, which is
// what makes these rules inductive.
module queue_rules #(parameter WIDTH = 8, CAPACITY = 2) (
  input clk, rst,
  input [WIDTH-1:0] in_data, input in_valid, in_ready,
  input [WIDTH-1:0] out_data, input out_valid, out_ready,
  output reg started = 0,
  output reg [3:0] count,
  // The oldest beat is lowest.
  output reg [CAPACITY*WIDTH-1:0] queue
);
  wire enters = in_valid && in_ready;
  wire leaves = out_valid && out_ready;
  wire [3:0] staying = count - leaves;
  reg was_waiting, was_hidden, was_full;
  reg [2:0] delivered;

  always @(posedge clk) begin
    started <= 1;
    if (leaves) queue <= queue >> WIDTH;
    if (enters) queue[staying*WIDTH +: WIDTH] <= in_data;
    count <= rst ? 0 : staying + enters;
    was_waiting <= !rst && out_valid && !out_ready;
    was_hidden <= !rst && count != 0 && !out_valid;
    was_full <= !rst && (was_full || count == CAPACITY);
    delivered <= rst ? 0 : delivered + leaves;
  end

  always @* if (!started) assume (rst);

  always @* if (started) begin
    nothing_overflows: assert (count <= CAPACITY);
    nothing_is_invented: assert (!out_valid || count != 0);
    the_oldest_comes_first: assert (!out_valid || out_data == queue[WIDTH-1:0]);
    a_waiting_beat_stays: assert (!was_waiting || out_valid);
    a_beat_shows_within_two_cycles: assert (!was_hidden || out_valid);
    // It filled up, passed on more beats than it holds, and drained.
    traffic: cover (was_full && delivered > CAPACITY && count == 0);
  end
endmodule
