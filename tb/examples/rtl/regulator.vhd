-- A design in VHDL: BD6184's first regulator, behind an I2C target that only takes writes.
--
--   bdled-sim run regulator.vec --rtl regulator.vhd --top regulator --simulator ghdl

library ieee;
use ieee.std_logic_1164.all;

entity regulator is
  port (
    clk_i, por_ni, resetb_ni, scl_i, sda_i : in  std_logic;
    sda_oe_o, ldo1_en_o                    : out std_logic;
    ldo1_sel_o                             : out std_logic_vector(3 downto 0)
  );
end entity;

architecture rtl of regulator is
  type role_type is (idle, address, pointer, data);
  signal role         : role_type;
  signal scl, sda     : std_logic_vector(1 downto 0);  -- the older sample, and the newer
  signal byte, chosen : std_logic_vector(7 downto 0);
  signal bits         : natural range 0 to 9;
begin
  process (clk_i, por_ni, resetb_ni)
  begin
    if por_ni = '0' or resetb_ni = '0' then
      role <= idle;
      bits <= 0;
      scl <= "11";
      sda <= "11";
      sda_oe_o <= '0';
      ldo1_en_o <= '0';
      ldo1_sel_o <= x"4";
    elsif rising_edge(clk_i) then
      scl <= scl(0) & scl_i;
      sda <= sda(0) & sda_i;
      if scl = "11" and sda(1) /= sda(0) then
        role <= address when sda = "10" else idle;
        bits <= 0;
      elsif scl = "01" and role /= idle then
        byte <= byte(6 downto 0) & sda(0);
        bits <= bits + 1;
      elsif scl = "10" and bits = 9 then
        sda_oe_o <= '0';
        bits <= 0;
      elsif scl = "10" and bits = 8 then
        sda_oe_o <= '1';
        if role = address and byte /= x"EC" then
          sda_oe_o <= '0';
          role <= idle;
        elsif role = address then
          role <= pointer;
        elsif role = pointer then
          chosen <= byte;
          role <= data;
        elsif chosen = x"13" then
          ldo1_en_o <= byte(0);
        elsif chosen = x"14" then
          ldo1_sel_o <= byte(3 downto 0);
        end if;
      end if;
    end if;
  end process;
end architecture;
