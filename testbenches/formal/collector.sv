// The collector takes one whole frame from the outbox of each lane that it is told, and lands each of
// those words once. Its own assertion adds that the landing has room. Five lanes make two groups.
module proof (input clk, rst, input [4:0] valid, input [5:0] order_data, input order_valid, output_ready);
  shape__collector dut (
    .clk, .rst, .order_data, .order_valid, .output_ready, .lanes_0_valid(valid[0]), .lanes_1_valid(valid[1]),
    .lanes_2_valid(valid[2]), .lanes_3_valid(valid[3]), .lanes_4_valid(valid[4])
  );

  // Flattening joins a `hierconn` wire to the signal of that name. A word here is its flags and its lowest bit.
  (* hierconn *) wire \dut.outboxes_0.head.output_valid , \dut.outboxes_0.head.output_ready ;
  (* hierconn *) wire \dut.outboxes_1.head.output_valid , \dut.outboxes_1.head.output_ready ;
  (* hierconn *) wire \dut.outboxes_2.head.output_valid , \dut.outboxes_2.head.output_ready ;
  (* hierconn *) wire \dut.outboxes_3.head.output_valid , \dut.outboxes_3.head.output_ready ;
  (* hierconn *) wire \dut.outboxes_4.head.output_valid , \dut.outboxes_4.head.output_ready ;
  (* hierconn *) wire \dut.outboxes_0.head.held_last , \dut.outboxes_0.head.held_bad ;
  (* hierconn *) wire \dut.outboxes_1.head.held_last , \dut.outboxes_1.head.held_bad ;
  (* hierconn *) wire \dut.outboxes_2.head.held_last , \dut.outboxes_2.head.held_bad ;
  (* hierconn *) wire \dut.outboxes_3.head.held_last , \dut.outboxes_3.head.held_bad ;
  (* hierconn *) wire \dut.outboxes_4.head.held_last , \dut.outboxes_4.head.held_bad ;
  (* hierconn *) wire [31:0] \dut.outboxes_0.head.held_data ,
    \dut.outboxes_1.head.held_data ,
    \dut.outboxes_2.head.held_data ,
    \dut.outboxes_3.head.held_data ,
    \dut.outboxes_4.head.held_data , \dut.landing.input_data_data ;
  (* hierconn *) wire \dut.landing.input_valid , \dut.landing.input_data_last , \dut.landing.input_data_bad ;
  wire [4:0] takes = {
    \dut.outboxes_4.head.output_valid && \dut.outboxes_4.head.output_ready ,
    \dut.outboxes_3.head.output_valid && \dut.outboxes_3.head.output_ready ,
    \dut.outboxes_2.head.output_valid && \dut.outboxes_2.head.output_ready ,
    \dut.outboxes_1.head.output_valid && \dut.outboxes_1.head.output_ready ,
    \dut.outboxes_0.head.output_valid && \dut.outboxes_0.head.output_ready
  };
  wire [14:0] heads = {
    \dut.outboxes_4.head.held_last , \dut.outboxes_4.head.held_bad , \dut.outboxes_4.head.held_data [0],
    \dut.outboxes_3.head.held_last , \dut.outboxes_3.head.held_bad , \dut.outboxes_3.head.held_data [0],
    \dut.outboxes_2.head.held_last , \dut.outboxes_2.head.held_bad , \dut.outboxes_2.head.held_data [0],
    \dut.outboxes_1.head.held_last , \dut.outboxes_1.head.held_bad , \dut.outboxes_1.head.held_data [0],
    \dut.outboxes_0.head.held_last , \dut.outboxes_0.head.held_bad , \dut.outboxes_0.head.held_data [0]
  };
  wire lands = \dut.landing.input_valid ;
  wire [2:0] landing = {\dut.landing.input_data_last , \dut.landing.input_data_bad , \dut.landing.input_data_data [0]};
  (* hierconn *) wire [5:0] \dut.turn.output_data ;
  (* hierconn *) wire \dut.turn.output_valid , \dut.turn.output_ready ;
  wire is_told = \dut.turn.output_valid && \dut.turn.output_ready ;

  reg started = 0, is_owed;
  reg [2:0] owner;
  // With a bit on top that says whether there is one.
  reg [3:0] due_next, due;
  wire [2:0] word = heads >> 3 * owner;

  always @(posedge clk) begin
    started <= 1;
    if (|takes && word[2]) is_owed <= 0;
    if (is_told) {is_owed, owner} <= {1'b1, \dut.turn.output_data [2:0]};
    {due, due_next} <= {due_next, |takes, word};
    if (rst) {is_owed, due, due_next} <= 0;
  end

  always @* if (!started) assume (rst);

  always @* if (started) begin
    a_turn_lasts_one_frame: assert (!(is_told && is_owed) && (takes == 0 || (is_owed && takes == 5'b1 << owner)));
    each_word_lands_once: assert (lands == due[3] && (!lands || landing == due[2:0]));
  end
endmodule
