-- The ports of ahuff-enc for a right frame and then a wrong one. To make two_frames.ghw:
--   ghdl -c two_frames.vhd -r bench --wave=two_frames.ghw --stop-time=70ns
library ieee;
use ieee.std_logic_1164.all;

entity bench is
end entity;

architecture run of bench is
  signal clk, s_axis_tvalid, m_axis_tvalid, m_axis_tuser : std_logic := '0';
  signal rst, s_axis_tready, s_axis_tlast, m_axis_tready : std_logic := '1';
  signal m_axis_tlast : std_logic;
  signal s_axis_tkeep, m_axis_tkeep : std_logic_vector(0 downto 0) := "1";
  signal s_axis_tdata, m_axis_tdata : std_logic_vector(7 downto 0);
begin
  clk <= not clk after 5 ns;

  process
    procedure frame(byte : std_logic_vector(7 downto 0)) is
    begin
      s_axis_tvalid <= '1';
      s_axis_tdata <= byte;
      wait until rising_edge(clk);
      s_axis_tvalid <= '0';
      m_axis_tvalid <= '1';
      m_axis_tdata <= x"61";
      m_axis_tlast <= '0';
      wait until rising_edge(clk);
      m_axis_tdata <= x"80";
      m_axis_tlast <= '1';
      wait until rising_edge(clk);
      m_axis_tvalid <= '0';
    end procedure;
  begin
    wait until rising_edge(clk);
    rst <= '0';
    frame(x"61");
    frame(x"62");
    wait;
  end process;
end architecture;
