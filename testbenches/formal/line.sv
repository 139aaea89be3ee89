// srank's line update equals a plain list of three bytes, the most recent first. The decoder's
// update, given the encoder's rank, recovers the byte and the same list.
//
// The line starts with any three bytes, equal ones too, and then sees any byte in every cycle.

`define LINE(updated) \
    .line_rank0(line[7:0]), .line_rank1(line[15:8]), .line_rank2(line[23:16]), \
    .updated_rank0(updated[7:0]), .updated_rank1(updated[15:8]), .updated_rank2(updated[23:16])

module proof (input clk, input [7:0] symbol, stray);
  localparam MISS = 3;
  // Rank 0 is the lowest byte.
  reg [23:0] line;
  wire [23:0] searched, recalled;
  wire [1:0] rank;
  gatepress_srank_enc_search search (`LINE(searched), .symbol, .rank);
  // On a hit the decoder has no literal, so it is given any byte.
  wire [7:0] literal = rank == MISS ? symbol : stray;
  gatepress_srank_dec_recall recall (`LINE(recalled), .rank, .literal);

  // Find the byte, take it out (or, if it is not there, the oldest), and put it in front.
  reg [23:0] list;
  integer place, i;
  always @* begin
    place = MISS;
    for (i = 2; i >= 0; i = i - 1) if (line[8*i +: 8] == symbol) place = i;
    list = line;
    for (i = 2; i > 0; i = i - 1) if (i <= place) list[8*i +: 8] = list[8*(i-1) +: 8];
    list[7:0] = symbol;
  end

  reg [3:0] ranks_seen = 0;
  always @(posedge clk) begin
    line <= searched;
    ranks_seen[rank] <= 1;
  end

  always @* begin
    the_lowest_match_wins: assert (rank == place);
    the_encoder_keeps_the_list: assert (searched == list);
    the_decoder_keeps_the_list: assert (recalled == list);
    traffic: cover (&ranks_seen);
  end
endmodule
