// A ULX3S that compresses what its USB serial port receives, and sends the result back.
//
//     rx -> [uart_rx] -> [link_in] -> [encoder] -> [link_out] -> [uart_tx] -> tx
//                            '------- has_room -------^
module top #(
    parameter BAUD = 1_000_000
) (
    input  wire clk_25mhz,
    // The button FIRE1.
    input  wire reset_button,
    input  wire rx,
    output wire tx
);
    localparam CYCLES_PER_BIT = (25_000_000 + BAUD / 2) / BAUD;
    wire clk = clk_25mhz;

    // The FPGA starts with its registers at zero, which gives the first reset.
    reg [2:0] running = 0;
    wire rst = !running[2];
    always @(posedge clk) running <= {running[1:0], !reset_button};

    wire [7:0] rx_data, tx_data, plain_tdata, packed_tdata;
    wire rx_valid, tx_valid, tx_ready, has_room;
    wire plain_tkeep, plain_tlast, plain_tvalid, plain_tready;
    wire packed_tkeep, packed_tlast, packed_tuser, packed_tvalid, packed_tready;

    uart_rx #(CYCLES_PER_BIT) receiver (
        .clk(clk), .rst(rst), .rx(rx), .data(rx_data), .valid(rx_valid)
    );

    link_in frames_in (
        .clk(clk), .rst(rst), .data(rx_data), .valid(rx_valid), .has_room(has_room),
        .tdata(plain_tdata), .tkeep(plain_tkeep), .tlast(plain_tlast),
        .tvalid(plain_tvalid), .tready(plain_tready)
    );

    encoder core (
        .clk(clk), .rst(rst),
        .s_axis_tdata(plain_tdata), .s_axis_tkeep(plain_tkeep), .s_axis_tlast(plain_tlast),
        .s_axis_tvalid(plain_tvalid), .s_axis_tready(plain_tready),
        .m_axis_tdata(packed_tdata), .m_axis_tkeep(packed_tkeep), .m_axis_tlast(packed_tlast),
        .m_axis_tuser(packed_tuser), .m_axis_tvalid(packed_tvalid), .m_axis_tready(packed_tready)
    );

    link_out frames_out (
        .clk(clk), .rst(rst), .has_room(has_room),
        .tdata(packed_tdata), .tkeep(packed_tkeep), .tlast(packed_tlast), .tuser(packed_tuser),
        .tvalid(packed_tvalid), .tready(packed_tready),
        .data(tx_data), .valid(tx_valid), .ready(tx_ready)
    );

    uart_tx #(CYCLES_PER_BIT) transmitter (
        .clk(clk), .rst(rst), .data(tx_data), .valid(tx_valid), .ready(tx_ready), .tx(tx)
    );
endmodule
