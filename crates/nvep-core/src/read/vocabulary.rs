//! What the words in a header or a label mean.

/// Words that may follow a header's name.
const UNITS: &str = "l litre litres liter liters kg t lb lbs gal gallons km 100km 100 mi mile h per in unit distance i j a b 升 公里 百公里";

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Fuel,
    Consumption,
    Name,
}

impl Role {
    /// The header of a clean file.
    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Fuel => "fuel",
            Self::Consumption => "consumption",
            Self::Name => "name",
        }
    }

    fn other_names(self) -> &'static str {
        match self {
            Self::Fuel => {
                "a ai w wi wj capacity volume fuelcapacity fuelvolume fuelload tank tankcapacity tankvolume 载油量 油量 燃油量 携带燃油"
            }
            Self::Consumption => {
                "b bi p pi pj rate fuelconsumption consumptionrate fuelconsumptionrate fuelrate burnrate 耗油率 单位耗油量 耗油量 油耗"
            }
            Self::Name => "vehicle vehiclename label id airplane aircraft 名称 车辆 车名 编号",
        }
    }

    /// 2 for the clean header, 1 for another name of it, 0 for anything else.
    pub(super) fn fit(self, header: &str) -> u8 {
        if header.len() > 200 {
            return 0;
        }
        let mut words = words(header);
        loop {
            let joined = words.concat();
            if joined == self.word() {
                return 2;
            }
            if is_among(&joined, self.other_names()) {
                return 1;
            }
            // "Fuel per km" is no amount of fuel.
            let is_rate = self == Self::Fuel && words.last().is_some_and(|word| word == "per");
            if is_rate || !words.pop().is_some_and(|word| is_among(&word, UNITS)) {
                return 0;
            }
        }
    }
}

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// The lower-case words before any bracket.
fn words(text: &str) -> Vec<String> {
    let before_unit = text.split(['(', '[', '（', '【']).next().unwrap_or("");
    before_unit
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// Whether a cell holds a unit alone, such as `L/km` or `[kg]`.
pub(super) fn is_unit(cell: &str) -> bool {
    let words = if cell.len() > 40 {
        Vec::new()
    } else {
        words(cell.trim_start_matches(['(', '[', '（']))
    };
    cell.contains(char::is_alphabetic)
        && !words.is_empty()
        && words.iter().all(|word| is_among(word, UNITS))
}

/// Whether a header gives distance per fuel, the inverse of consumption.
pub(super) fn is_economy(header: &str) -> bool {
    let squeezed = header.to_lowercase().replace(' ', "");
    ["mpg", "km/l", "kmperl", "mi/gal", "miles/gal"].iter().any(|unit| squeezed.contains(unit))
}

/// Whether a label marks a row of sums or averages.
pub(super) fn is_summary(label: &str) -> bool {
    const SUMS: &str = "total totals totale totaal totalt subtotal sum summe gesamt gesamtsumme gesamtergebnis insgesamt somme suma mean average mittelwert 合计 总计 总和 小计 共计 汇总 平均 平均值 σ";
    const FILLERS: &str = "grand sub fleet fuel all of the vehicles général general";
    if label.len() > 40 || !label.starts_with(char::is_alphabetic) {
        return false;
    }
    let words = words(label);
    is_among(&words.concat(), SUMS)
        || (words.iter().any(|word| is_among(word, SUMS))
            && words.iter().all(|word| is_among(word, SUMS) || is_among(word, FILLERS)))
}
