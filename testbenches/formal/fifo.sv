// A FIFO of four words is a queue of four beats: three in its memory and one in its output slot.
module proof (input clk, rst, input [7:0] in_data, input in_valid, out_ready);
  wire in_ready, out_valid, started;
  wire [7:0] out_data;
  wire [3:0] count;
  wire [31:0] queue;
  fifo dut (.*);
  queue_rules #(8, 4) rules (.*);

  // Flattening joins a `hierconn` wire to the signal of that name.
  (* hierconn *) wire [2:0] \dut.queue.head , \dut.queue.tail , \dut.queue.stored ;
  (* hierconn *) wire \dut.queue.has_beat , \dut.queue.beats_write_enable , \dut.queue.beats_read_enable ;
  (* hierconn *) wire [7:0] \dut.queue.beats[0] , \dut.queue.beats[1] ;
  (* hierconn *) wire [7:0] \dut.queue.beats[2] , \dut.queue.beats[3] ;
  wire [31:0] words = {\dut.queue.beats[3] , \dut.queue.beats[2] , \dut.queue.beats[1] , \dut.queue.beats[0] };
  wire [2:0] head = \dut.queue.head , tail = \dut.queue.tail , stored = \dut.queue.stored ;
  wire [31:0] words_from_head = {words, words} >> 8 * head[1:0];
  wire [31:0] queue_in_memory = queue >> 8 * out_valid;
  wire [31:0] in_use = ~(32'hffffffff << 8 * stored);

  always @* if (started) begin
    // A block RAM would return garbage.
    no_read_meets_a_write: assert (!(\dut.queue.beats_write_enable && \dut.queue.beats_read_enable && head[1:0] == tail[1:0]));
    assert (stored <= 3 && stored == tail - head && count == stored + out_valid);
    assert (in_ready == (stored != 3) && \dut.queue.has_beat == (stored != 0));
    assert ((words_from_head & in_use) == (queue_in_memory & in_use));
  end
endmodule
