//! The words that names of columns are made of. To teach Epure a name, add it here.
//!
//! Words are in lower case and without accents. Those of Chinese, Japanese and Korean are also
//! found within longer names.

pub(super) use crate::text::has;

/// What a column may be for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    X,
    Y,
    Easting,
    Northing,
    Longitude,
    Latitude,
    Z,
    /// A height or depth by any other name than z.
    Height,
    /// A serial number or label.
    Identity,
    Time,
    /// A code, class or remark.
    Remark,
}

/// The pairs that may be x and y. Of two that are named equally well, the first wins.
pub(super) const PAIRS: [[Role; 2]; 3] = [
    [Role::X, Role::Y],
    [Role::Easting, Role::Northing],
    [Role::Longitude, Role::Latitude],
];

/// Whether a word keeps its meaning among unknown ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    /// It does: `Grid Northing`, `dec_lat_va`.
    Anywhere,
    /// It has other meanings too: `total N`, `long wave`.
    Alone,
}

use Reach::{Alone, Anywhere};

#[rustfmt::skip]
pub(super) const WORDS: &[(Role, Reach, &str)] = &[
    (Role::X, Alone, "x xs xx xi х"),
    (Role::Y, Alone, "y ys yy yi у"),
    (Role::Z, Alone, "z zs zz zi"),
    (Role::Easting, Anywhere, "easting eastings rechtswert ostwert 东坐标 東坐標 東座標 东距 東距"),
    (Role::Easting, Alone, "e east rechts ost est este leste oost oest ostlig osting ita itainen \
        wschod vychod восток dogu 东 東"),
    (Role::Northing, Anywhere, "northing northings hochwert nordwert 北坐标 北坐標 北座標 北距"),
    (Role::Northing, Alone, "n north hoch nord norte noord norr nordlig nording pohjoinen \
        polnoc sever север kuzey 北"),
    (Role::Longitude, Anywhere, "lon lons lng londd longdd bujur longitude longitudes longitud longitudine \
        langengrad laengengrad lengtegraad lengdegrad laengdegrad pituusaste boylam \
        долгота довгота 经度 經度 経度 东经 東経 경도"),
    (Role::Longitude, Alone, "long lange laenge lengte lengde laengde dlugosc delka"),
    (Role::Latitude, Anywhere, "lat lats latdd lintang latitude latitudes latitud latitudine breitengrad \
        breedtegraad breddegrad breddgrad leveysaste enlem широта 纬度 緯度 北纬 北緯 위도"),
    (Role::Latitude, Alone, "breite breedte bredde szerokosc sirka"),
    (Role::Height, Anywhere, "elev elevation elevations height heights alt altitude depth depths \
        bathymetry hohe hoehe tiefe hauteur profondeur cota altura altitud elevacion elevacao \
        profundidad profundidade altitudine altezza profondita hoogte diepte hojd hojde hoyde \
        djup dybde korkeus syvyys wysokosc rzedna glebokosc vyska hloubka yukseklik derinlik \
        высота отметка глубина висота 高程 标高 標高 海拔 高度 深度 水深 고도 표고 수심"),
    (Role::Height, Alone, "h el ele rl level cote quota kote kota niveau nivel"),
    (Role::Identity, Alone, "id fid oid objectid index idx no nr num number pt pnt point pointid \
        node element station site name label punkt punktnummer punktnr pkt nummer punto ponto \
        punt puntnummer numero nom nombre nome naam navn namn piste numer bod cislo nokta номер точка \
        点号 点名 编号 番号"),
    (Role::Time, Anywhere, "date datetime timestamp year datum fecha jahr annee дата 日期 日付 年月日"),
    (Role::Time, Alone, "time day month yr yyyymmdd ymd data dato zeit tag monat jour mois dia mes \
        ano anno jaar rok год время 时间 時間 年"),
    (Role::Remark, Anywhere, "code description desc descr comment comments remark remarks note \
        notes class classification flag codigo codice kod kode descripcion descricao descrizione \
        beschreibung bemerkung omschrijving opis popis код описание 编码 备注 備考"),
];

/// Words that go with a name and do not change its meaning. So do units.
pub(super) const FILLERS: &str = "coord coords coordinate coordinates koordinate koordinat \
    coordonnee coordenada coordinata coordinaat координата 坐标 坐標 座標 pos position point utm \
    wgs84 decimal gps geographic geografische geographische geograficzna zemepisna unit units";

/// Words that make a name that of the error of a position, or of a difference between two.
pub(super) const SPOILERS: &str = "rms rmse err error errors sigma sd std stdev sdev dev accuracy \
    acc acy precision uncertainty residual quality delta diff offset shift fehler genauigkeit erreur";

/// Words beside which x, north or height speak of a vector or an instrument: `wind_east`.
pub(super) const OTHER_QUANTITIES: &str = "vel velocity speed accel acceleration force wind \
    current flux gradient normal displacement ratio antenna instrument rod pole";

/// The last words of names such as `well no`.
pub(super) const IDENTITY_ENDINGS: &str = "id no nr number name";

/// Words for an angle that wraps round.
pub(super) const DIRECTIONS: &str = "direction dir wdir winddir wd azimuth azimut azimute bearing \
    heading aspect phase fase richtung windrichtung direccion direcao direzione richting riktning \
    retning kierunek smer направление азимут фаза 方位 方位角 风向 風向 相位 位相";

/// Words for `of`, as in `direction of flow`.
pub(super) const OF: &str = "of de del du do da der";

/// The second and third of the columns over which an angle may be spread.
pub(super) const SIXTIETHS: [&str; 2] = [
    "m min mins minute minutes minuten minutos",
    "s sec secs second seconds sekunden segundos",
];

/// The names of a column of hemispheres, or words of them.
pub(super) const HEMISPHERES: &str = "ns ew s w hem hemi hemisphere ref";

/// What laboratories write for a value that is too small to measure.
pub(super) const NOT_DETECTED: &str = "nd n.d. n/d bdl bql lod loq dl trace";

/// The first words of rows that sum up the others.
pub(super) const SUMMARIES: [&str; 13] = [
    "total",
    "totals",
    "grand total",
    "subtotal",
    "sum",
    "summe",
    "gesamt",
    "somme",
    "totale",
    "mean",
    "average",
    "moyenne",
    "mittelwert",
];

/// Latin letters with accents, after the letters that stand for them here.
#[rustfmt::skip]
pub(super) const ACCENTS: &[(&str, &str)] = &[
    ("a", "àáâãäåą"), ("ae", "æ"), ("c", "çćč"), ("e", "èéêëęě"), ("g", "ğ"), ("i", "ìíîïı"),
    ("l", "ł"), ("n", "ñńň"), ("o", "òóôõöø"), ("r", "ř"), ("s", "śšş"), ("ss", "ß"),
    ("u", "ùúûüů"), ("y", "ý"), ("z", "źżž"),
];
