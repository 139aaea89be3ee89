// A serial line has no tlast, so ESCAPE and a second byte stand for what is not data.
localparam [7:0] ESCAPE = 8'hdb;
/* verilator lint_off UNUSED */
localparam [7:0]
    CODE_ESCAPE = 8'h00,  // A data byte that equals ESCAPE
    CODE_END    = 8'h01,  // The frame ends
    CODE_BAD    = 8'h02,  // From the board: the frame ends with tuser
    CODE_ROOM   = 8'h03;  // From the board: ROOM_BYTES more have left its queue
// The host may have twice this many bytes on their way, which is what the queue holds.
localparam ROOM_BYTES = 1024;
/* verilator lint_on UNUSED */
