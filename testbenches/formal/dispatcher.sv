// The dispatcher writes each word that it takes to one inbox: that of the lane which it named for the
// word's frame. Its own assertion adds that the inbox has room.
module proof (
  input clk, rst,
  input [31:0] input_data_data, input [6:0] input_data_length,
  input input_data_last, input_data_bad, input_valid, order_ready, input [1:0] ready
);
  wire input_ready, order_valid;
  wire [5:0] order_data;
  shape__dispatcher dut (
    .clk, .rst, .input_data_data, .input_data_length, .input_data_last, .input_data_bad, .input_valid, .input_ready,
    .order_data, .order_valid, .order_ready, .lanes_0_ready(ready[0]), .lanes_1_ready(ready[1])
  );

  // Flattening joins a `hierconn` wire to the signal of that name.
  (* hierconn *) wire \dut.inboxes_0.queue.input_valid , \dut.inboxes_1.queue.input_valid ;
  (* hierconn *) wire [31:0] \dut.inboxes_1.queue.input_data_data ;
  (* hierconn *) wire [6:0] \dut.inboxes_1.queue.input_data_length ;
  (* hierconn *) wire \dut.inboxes_1.queue.input_data_last ;
  wire [1:0] writes = {\dut.inboxes_1.queue.input_valid , \dut.inboxes_0.queue.input_valid };
  wire [35:0] written = {
    \dut.inboxes_1.queue.input_data_last , \dut.inboxes_1.queue.input_data_length [2:0], \dut.inboxes_1.queue.input_data_data
  };

  reg started = 0, in_frame;
  reg [1:0] owner, due_next, due;
  reg [35:0] word_next, word;
  wire passes = input_valid && input_ready;
  wire [1:0] lane = in_frame ? owner : 2'b1 << order_data;

  always @(posedge clk) begin
    started <= 1;
    if (passes) {in_frame, owner} <= {!input_data_last, lane};
    {due, due_next} <= {due_next, passes ? lane : 2'b0};
    {word, word_next} <= {word_next, input_data_last, input_data_length[2:0], input_data_data};
    if (rst) {in_frame, due, due_next} <= 0;
  end

  always @* if (!started) assume (rst);

  always @* if (started) begin
    each_frame_is_named_once: assert (order_valid == (passes && !in_frame) && (!order_valid || (order_ready && order_data < 2)));
    words_reach_their_lane: assert (writes == due && (!due[1] || written == word));
  end
endmodule
