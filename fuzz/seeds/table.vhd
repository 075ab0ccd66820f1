A t
type w is array (0 to 3) of v;
constant t : w := (x"F8", 1|2 => to_unsigned(3, 8), others => (others => '0'));
case a is when "00" => y <= 16#F#; when 1 to 2 => y <= "01"; when others => null; end case;
