//! Every number of a text is used, named as skipped, or the cause of a refusal whose advice works.

mod cases;

use cases::for_all;
use nvep_files::{DecimalMark, FleetFile, FleetReader};
use nvep_problem::Result;

/// Stands for three named vehicles under a clean header, at the start of a text.
const TABLE: &str = "name,fuel,consumption\nvan,20,2\ncar,7,1\nbus,45,9\n";
const FLEET: (&[f64], &[f64]) = (&[20.0, 7.0, 45.0], &[2.0, 1.0, 9.0]);

fn read_with(reader: &FleetReader, text: &str) -> Result<FleetFile> {
    reader.read(text.replace("TABLE ", TABLE).as_bytes(), "f")
}

fn read(text: &str) -> Result<FleetFile> {
    read_with(&FleetReader::default(), text)
}

/// Returns the notes.
#[track_caller]
fn assert_is_the_fleet(reader: &FleetReader, text: &str) -> String {
    let FleetFile { fleet, notes, .. } =
        read_with(reader, text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    assert_eq!((fleet.fuel(), fleet.consumption()), FLEET, "{text:?}");
    notes.join("\n")
}

#[test]
fn only_a_clean_file_is_read_without_a_word() {
    assert!(read("TABLE ").unwrap().notes.is_empty());
    assert_eq!(
        read("seats;tank (L);rate\n5;20;2\n").unwrap().notes,
        [
            "f: read 1 vehicle, with fuel from column 2 (`tank (L)`) and consumption from column 3 (`rate`)",
            "f: skipped the numbers in column 1 (`seats`); to choose other columns, use --fuel-column and --consumption-column"
        ]
    );
}

#[test]
fn what_is_no_vehicle_is_skipped_and_named() {
    let cases = [
        ("0,1\n20,2\n7,1\n45,9\n", "line 1 was read as column numbers"),
        (",0,1\n0,20,2\n1,7,1\n2,45,9\n", "numbers in column 1"),
        ("0,1,2\n20,7,45\n2,1,9\n", "line 1 was read as column numbers"),
        ("Var1,Var2\n20,2\n7,1\n45,9\n", "line 1 was read as column numbers"),
        ("3\n20 2\n7 1\n45 9\n", "line 1 as the number of vehicles"),
        ("3 8.7083\n20 2\n7 1\n45 9\n", "and their optimum"),
        ("3\n20 7 45\n2 1 9\n", "line 1 as the number of vehicles"),
        ("\"a\" \"b\"\n\"4\" 20 2\n\"9\" 7 1\n\"2\" 45 9\n", "numbers in column 1"),
        ("      a  b\nname\nvan  20  2\ncar   7  1\nbus  45  9\n", "line 2"),
        ("data = [20 2; 7 1; 45 9]", "assumed that fuel comes first"),
        ("Year,2020\nTABLE ", "line 1 (`Year,2020`)"),
        ("a,b\n20,2\n7,1\n# 8, 3, sold\n45,9\n", "line 4"),
        ("TABLE \nWeighed in May\n", "line 6 (`Weighed in May`)"),
        ("TABLE 注：2020年数据\n", "line 5"),
        ("TABLE Source: depot, 2020\n", "line 5"),
        ("a,20,7,45\nb,2,1,9\nr,10,7,5\n", "line 3"),
        ("a,b,a/b\n20,2,10\n7,1,7\n45,9,5\n", "`a/b`"),
        ("fuel 20 7 45\nseats 3 5 40\nconsumption 2 1 9\n", "line 2"),
        ("i 1 2\na 20 7\nb 2 1\ni 3\na 45\nb 9\n", "line 4"),
        ("a 20 7\n45\nb 2 1\n9\n8.71\n", "line 5"),
        ("a = (20, 7, 45), b = (2, 1, 9), c = (1, 1, 1).", "`c`"),
        ("TABLE Min,7,1\nMax,45,9\n", "summary: line 5 (`Min`), line 6 (`Max`)"),
        (
            "TABLE count,3,3\nmean,24,4\nstd,19.31,4.36\nmin,7,1\n25%,13.5,1.5\nmax,45,9\n",
            "line 9 (`25%`)",
        ),
        (
            "名称,油量,油耗\n甲,20,2\n乙,7,1\n轻型小计,27,3\n丙,45,9\n重型小计,45,9\n最大值,45,9\n",
            "line 4",
        ),
        ("name,a,b\nAll vehicles,72,12\nx,20,2\ny,7,1\nz,45,9\n", "summary: line 2"),
        ("name,a,b\nMax,20,2\nMin,7,1\nz,45,9\nGrand Total,72,12\n", "summary: line 5"),
        ("TABLE Total,80,14\n", "not the sum of the vehicles"),
        ("TABLE Total,72,\n", "summary: line 5"),
        ("Depot 4\nTABLE ", "line 1 (`Depot 4`)"),
        ("# 597 more rows\nTABLE ", "line 1"),
        ("TABLE \n...\n", "line 6"),
        ("a 20 7\n...\nb 2 1\na 45\nb 9\n", "line 2 (`...`)"),
        ("a & b \\\\\n20 & 2 \\\\\n% 8 & 3 \\\\\n7 & 1 \\\\\n45 & 9 \\\\\n", "line 3"),
        ("name,a,b\n,kg,-\nx,20,2\ny,7,1\nz,45,9\n", "line 2 was read as units"),
        (",a,b\n,kg,kg/km\nname,,\nx,20,2\ny,7,1\nz,45,9\n", "line 3: `name` has no values"),
        (" a | b\n---+---\n 20 | 2\n 7 | 1\n 45 | 9\n(3 rows)\n", "line 6 (`(3 rows)`)"),
        ("M = [20 2\n%{\n8 3\n%}\n7 1\n45 9];", "line 3"),
        ("20 2\n%{\n8 3\n%}\n7 1\n45 9\n", "line 3"),
        ("M = [20 2\n% 8 3\n7 1\n45 9];", "line 2"),
        ("a = [20 7 45]; b = [2 1 9]; rng(1)", "`rng(1)`"),
        ("a = [20 7 45]\nb = [2 1 9]\nn = size(a, 2)\nr = a./b\n", "line 3 (`n`)"),
        ("a = (20, 7, 45), b = (2, 1, 9), a/b = (10, 7, 5)", "`a/b`"),
        ("a = (20, 7, 45)\nb = (2, 1, 9)\nwhere a is the fuel (in 10 L)", "line 3"),
        ("a = [20 7 45]\nb = [2 1 9]\nname = 'convoy'", "1 name on line 3"),
        ("a = [20 7 45]\nb = [2 1 9]\nname = ['x', 'y']", "2 names on line 3"),
        ("name,x,y\na,20,7,45\nb,2,1,9\n", "line 1 has 2 names for 3 vehicles"),
        ("name,w,x,y,z\na,20,7,45\nb,2,1,9\n", "line 1 has 4 names for 3 vehicles"),
        ("name: Convoy 7\na: [20, 7, 45]\nb: [2, 1, 9]", "names on line 1"),
        ("fuel 20 7 45\nrate 2 1 9\nseats 3 5 8\ncrew 1 4 2\nage 6 2 4\n", "line 5"),
        ("# 1 2\n# 3 4\n# 5 6\n# 7 8\nTABLE ", "line 4"),
        ("i,1,2,3,Avg\na,20,7,45,24\nb,2,1,9,4\n", "summary: value 4"),
    ];
    for_all(cases, |(text, named)| {
        let notes = assert_is_the_fleet(&FleetReader::default(), text);
        assert!(
            notes.starts_with("f: read 3 vehicles") && notes.contains(named),
            "{text:?}: {notes}"
        );
    });
}

#[test]
fn labels_outrank_the_usual_order() {
    let cases = [
        "# consumption fuel\n2,20\n1,7\n9,45\n",
        "% columns: b, a\n2 20\n1 7\n9 45\n",
        "b =\n\n   2   1   9\n\na =\n\n  20   7  45\n",
        "# name: b\n# rows: 1\n 2 1 9\n# name: a\n# rows: 1\n 20 7 45\n",
        "b=[\n2,1,9\n]\na=[\n20,7,45\n]\n",
        "耗油率， 载油量\n2， 20\n1,7\n9，45\n",
    ];
    for_all(cases, |text| {
        assert_is_the_fleet(&FleetReader::default(), text);
    });
    assert_eq!(read("a = 100, 7\nb = 100, 1\n").unwrap().fleet.fuel(), [100.0, 7.0]);
}

#[test]
fn what_may_be_a_vehicle_stays_with_a_warning_if_there_is_doubt() {
    let cases = [
        ("TABLE Max,50,3\n", 4, None),
        ("TABLE Max,45,3\n", 4, Some("may be a summary: line 5")),
        ("TABLE Max,45,9\njeep,5,1\n", 5, Some("may be a summary: line 5")),
        ("TABLE Total,5,3\n", 4, Some("may be a summary: line 5")),
        ("TABLE Fleet,72,12\n", 4, Some("line 5 equals the sum")),
        ("a,b\n20,2\n7,1\n27,3\n45,9\n", 4, Some("line 4 equals the sum")),
        ("a,b\n20,2\n7,1\n45,9\n24,4\n", 4, Some("line 5 equals the mean")),
        ("3 2\n20 2\n7 1\n45 9\n", 4, Some("the number of other vehicles")),
        ("算例,a,b\nx,20,2\ny,7,1\n", 2, Some("`算例`) has 2 different values")),
        ("i,1,2,3\na,20,7,\nb,2,1,\n", 2, Some("numbered for 3 vehicles")),
        ("a,b,crew\n20,2,1\n7,1\n", 2, Some("line 1 has 3 cells, but line 3 has 2")),
        ("a,b,note\n20,2,\n7,5,1,\n", 2, Some("line 3 has 4")),
        ("fuel,consumption,,\n20,2\n7,1,\n", 2, None),
        ("name,fuel,consumption\n\"van\nno. 2\",20,2\n", 1, None),
        ("```csv\nTABLE ```\n", 3, Some("read 3 vehicles")),
        ("a 20 7\nb 2 1\na 45\nb 9\n", 3, Some("the labels appear again")),
        (
            "# the consumption and the fuel of our vans\n5,20\n1,7\n",
            2,
            Some("mentions consumption before fuel"),
        ),
    ];
    for_all(cases, |(text, vehicles, warning)| {
        let FleetFile { fleet, notes, .. } = read(text).unwrap();
        assert_eq!(fleet.vehicles(), vehicles, "{text:?}");
        assert!(
            warning.map_or(notes.is_empty(), |words| notes.concat().contains(words)),
            "{text:?}: {notes:?}"
        );
    });
}

#[test]
fn what_could_only_be_guessed_is_refused() {
    let late = "# a remark\n".repeat(250) + TABLE;
    let cases = [
        ("TABLE jeep,,\n", 5, "missing"),
        ("TABLE jeep,4\0,1\n", 5, "control character"),
        ("TABLE \nHeavy ones\ntank,9,3\n", 6, "missing"),
        ("TABLE \nTABLE ", 6, "each fleet in its own file"),
        ("a,b\n1,5,2\n2,5,3\n", 2, "3 cells"),
        ("4\n20 2\n7 1\n45 9\n", 1, "number of vehicles as 4, but the file has 3"),
        ("i 1 2\na 20 7\nb 2 1\ni 1\na 45\nb 9\n", 5, "second fleet"),
        ("a,20,2\nb,7,1\nc,45,9\n", 1, "--fuel-column 2"),
        ("a = [20 7 45]*10; b = [2 1 9];", 1, "not a plain list"),
        ("a = [20 7 45]\nb = [1:3]", 2, "not a plain list"),
        ("a = (20, 7, ..., 45)\nb = (2, 1, ..., 9)", 1, "are missing"),
        ("[[20. 2.]\n ...\n [45. 9.]]", 1, "are missing"),
        ("a = [20\n...\n45]\nb = [2\n...\n9]", 1, "are missing"),
        ("TABLE jeep;4;1\n", 5, "a different separator"),
        ("van 20 2\ncar 7 1\n45,9\n", 3, "skip line 1 (`van 20 2`), line 2"),
        ("a,b\n20,2\n\nx;7;1\ny;45;9\n", 2, "one separator"),
        (",name,a,b,crew\nvan,20,2,1\ncar,7,1,3\n", 1, "extra separator"),
        ("a,b\nfirst,last\n20,2\n", 2, "one header row"),
        ("a,b\n-,km/L\n20,2\n", 2, "distance per fuel"),
        ("a = [20 7 45]; b = [2 1 9];\na(2) = 5;", 2, "second time"),
        ("a = [20 7 45]; b = [2 1 9];\na = fliplr(a);", 2, "second time"),
        ("a = [20, 7,\n 45, 9]", 1, "one of consumption"),
        ("a = [1,200, 40]\nb = [1,100, 3]", 1, "thousands"),
        ("fuel,rate (miles per gallon)\n20,2\n", 1, "distance per fuel"),
        ("油量,油耗（公里/升）\n20,2\n", 1, "distance per fuel"),
        ("fuel,consumption\nL,km/L\n20,2\n", 2, "distance per fuel"),
        ("a,b,name\n20,2,x\n###,1,y\n45,9,z\n", 3, "widen the column"),
        ("a =\n Columns 1 through 3\n 20 7 45\n Column 4\n 5\nb =\n 2 1 9 3\n", 2, "mat2str"),
        ("name\ta\tb\nx\t20\t2\ny 7 1\nz\t45\t9\n", 3, "different separator"),
        ("a,b\n20 L,2\n7,1\n", 2, "`20 L` is not a number"),
        (&late, 251, "first 200 rows"),
    ];
    for_all(cases, |(text, line, cause)| {
        let error = read(text).unwrap_err();
        assert!(
            error.line() == Some(line) && error.to_string().contains(cause),
            "{text:?}: {error}"
        );
    });
}

#[test]
fn each_name_goes_to_its_vehicle() {
    let cases = [
        ("a = [20 7]\nb = [2 1]\nname = ['x (old)', \"Al's\"]", [Some("x (old)"), Some("Al's")]),
        ("a = [20 7]\nb = [2 1]\nid = [4 9]", [Some("4"), Some("9")]),
        ("name,a,b\nx\u{1b}[2J\u{9b}y,20,2\n\"z\n1\",7,1", [Some("x [2J y"), Some("z\n1")]),
        ("name,x,\na,20,7\nb,2,1\n", [Some("x"), None]),
        ("name,x,y,Total\na,20,7\nb,2,1\n", [Some("x"), Some("y")]),
    ];
    for_all(cases, |(text, names)| {
        let fleet = read(text).unwrap().fleet;
        assert_eq!([fleet.name(0), fleet.name(1)], names);
    });
}

#[test]
fn code_that_may_change_the_vectors_is_refused() {
    let statements = [
        "a(end) = [];",
        "b.pop()",
        "last = b.pop()",
        "del a[k]",
        "a *= k",
        "a, b = b, a",
        "[a, b] = deal(b, a);",
        "b <- rev(b)",
        "random.shuffle(a)",
        "for i = ks a(i) = k; end",
    ];
    for_all(statements, |statement| {
        let error = read(&format!("a = [20, 7, 45]\nb = [2, 1, 9]\n{statement}\n")).unwrap_err();
        assert!(error.line() == Some(3) && error.to_string().contains("may change"), "{error}");
    });
    assert_eq!(read("M = [20 2; 7 1; 45 9];\nM(end, :) = [];").unwrap_err().line(), Some(2));
}

#[test]
fn options_may_skip_most_lines_but_not_use_one_row_twice() {
    let mut reader = FleetReader::default();
    (reader.fuel_column, reader.consumption_column) = (Some("a".into()), Some("b".into()));
    let text = "a,b\n20,2\n\nx;7;1\ny;45;9\n";
    assert!(read_with(&reader, text).unwrap().notes[1].contains("line 4 (`x;7;1`), line 5"));
    for_all([Some("2"), None], |consumption| {
        let mut reader = FleetReader::default();
        (reader.fuel_column, reader.consumption_column) =
            (Some("2".into()), consumption.map(String::from));
        let error = read_with(&reader, "[20 7 45; 2 1 9]").unwrap_err().to_string();
        assert!(error.contains("the same row"), "{error}");
    });
}

#[test]
fn the_flags_that_an_error_offers_give_the_fleet() {
    let cases = [
        "x,y\n20,2\n7,1\n45,9\n",
        "Depot 4\nno;Durst;fuel\n1;2;20\n2;1;7\n3;9;45\n",
        "van,20,2\ncar,7,1\nbus,45,9\n",
        "a,20,2\nb,7,1\nc,45,9\n",
        "1 20 2\n2 7 1\n3 45 9\n",
        "\"x\" \"y\"\n\"1\" 20 2\n\"2\" 7 1\n\"3\" 45 9\n",
    ];
    for_all(cases, |text| {
        let error = read(text).unwrap_err().to_string();
        let value =
            |flag: &str| Some(error.split_once(flag)?.1.split([' ', '`']).next()?.to_owned());
        let mut reader = FleetReader::default();
        (reader.fuel_column, reader.consumption_column) =
            (value("`--fuel-column "), value(" --consumption-column "));
        assert_is_the_fleet(&reader, text);
    });
}

#[test]
fn the_other_advice_gives_the_fleet_too() {
    let flags = |fuel: &str, consumption: &str| {
        let mut reader = FleetReader::default();
        (reader.fuel_column, reader.consumption_column) =
            (Some(fuel.into()), Some(consumption.into()));
        reader
    };
    let (plain, mut commas) = (FleetReader::default(), FleetReader::default());
    commas.decimal = Some(DecimalMark::Comma);
    let upper_case = "a = [1 2]; b = [3 4];\nA = [20 7 45]; B = [2 1 9];";
    assert_is_the_fleet(&flags("A", "B"), upper_case);
    let cases = [
        (
            "x 20 7 45\ny 2 1 9\n",
            "start the two rows with",
            &plain,
            Some("fuel 20 7 45\nconsumption 2 1 9\n"),
        ),
        (
            "20,7,45\n2,1,9\n3,5,8\n",
            "start the two rows with",
            &plain,
            Some("fuel,20,7,45\nconsumption,2,1,9\n3,5,8\n"),
        ),
        ("x = [20 7 45]\ny = [2 1 9]", "give their names", &flags("x", "y"), None),
        ("a = (20,0; 7,0; 45,0)\nb = (2,0; 1,0; 9,0)", "--decimal comma", &commas, None),
        ("a = (20,0 7,0 45,0)\nb = (2,0 1,0 9,0)", "--decimal comma", &commas, None),
        ("[1 20 2; 2 7 1; 3 45 9]", "--fuel-column", &flags("2", "3"), None),
        ("w,tank,b\n1,20,2\n1,7,1\n1,45,9\n", "--fuel-column", &flags("tank", "b"), None),
        ("a,b\n20,0,2\n7,1\n45,9\n", "put quotes", &plain, Some("a,b\n\"20,0\",2\n7,1\n45,9\n")),
    ];
    for_all(cases, |(text, advice, reader, edited)| {
        let error = read(text).unwrap_err().to_string();
        assert!(error.contains(advice), "{text:?}: {error}");
        assert_is_the_fleet(reader, edited.unwrap_or(text));
    });
    // A note's advice must work as well.
    assert_eq!(read("fuel,consumption\n0,1\n20,2\n").unwrap().fleet.vehicles(), 2);
}

#[test]
fn a_columns_number_is_never_a_label() {
    let with_columns = |fuel: &str, consumption: &str| {
        let mut reader = FleetReader::default();
        (reader.fuel_column, reader.consumption_column) =
            (Some(fuel.into()), Some(consumption.into()));
        reader
    };
    // Every table of three vehicles whose values can be taken for the columns' numbers.
    for code in 0..3_u32.pow(6) {
        let value = |place: u32| f64::from(code / 3_u32.pow(place) % 3 + 1);
        let rows = ["van", "car", "bus"].into_iter().zip(0..);
        let text: String =
            rows.map(|(name, row)| format!("{name},{},{}\n", value(row), value(row + 3))).collect();
        let fleet = read_with(&with_columns("2", "3"), &text).expect(&text).fleet;
        assert_eq!(
            [fleet.fuel(), fleet.consumption()].concat(),
            [0, 1, 2, 3, 4, 5].map(value),
            "{text}"
        );
    }
    for name in ["light pickup truck", "\"red, old, slow\""] {
        assert_is_the_fleet(&with_columns("2", "3"), &format!("{name},20,2\ncar,7,1\nbus,45,9\n"));
    }
    let damaged = read_with(&with_columns("2", "3"), "van,20,2\ncar,n/a,n/a\nbus,45,9\n");
    assert_eq!(damaged.unwrap_err().line(), Some(2));
    assert_is_the_fleet(
        &with_columns("2020", "2021"),
        "name,2020,2021\nvan,20,2\ncar,7,1\nbus,45,9\n",
    );
}
