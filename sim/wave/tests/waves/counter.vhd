-- The source of counter.ghw and counter.vcd, which GHDL 2.0 wrote:
--   ghdl -c counter.vhd -r bench --wave=counter.ghw --vcd=counter.vcd --vcd-nodate
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity counter is
  port (clk : in std_logic; count : out std_logic_vector(3 downto 0));
end;

architecture rtl of counter is
  type phase is (idle, busy, done);
  type pair is record
    valid : std_logic;
    data : std_logic_vector(0 to 1);
  end record;
  type history is array (0 to 1) of std_logic_vector(3 downto 0);
  signal value : unsigned(3 downto 0) := "0000";
  signal state : phase;
  signal beat : pair;
  signal past : history;
  signal steps : integer := -1;
  signal level : real := 0.5;
begin
  count <= std_logic_vector(value);
  process (clk) begin
    if rising_edge(clk) then
      value <= value + 3;
      state <= done;
      beat <= ('H', "1Z");
      past <= (std_logic_vector(value), past(0));
      steps <= steps + 1;
      level <= level * 3.0;
    end if;
  end process;
end;

library ieee;
use ieee.std_logic_1164.all;

entity bench is
end;

architecture run of bench is
  signal clk : std_logic := '0';
  signal count : std_logic_vector(3 downto 0);
begin
  clk <= '1' after 5 ns, '0' after 10 ns, '1' after 15 ns, '0' after 20 ns;
  dut : entity work.counter port map (clk, count);
end;
