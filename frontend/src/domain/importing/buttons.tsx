import { api, unwrap } from "../../api/client";
import type { Plant, Schema } from "../../api/types";
import { CheckField, Table } from "../../ui";
import { count, formatIn, formatNumber, formatPercent, withUnit } from "../../ui/format";
import { usePlant } from "../draft/PlantContext";
import { TableImport } from "./TableImport";

const MOST_ROWS = 100;
const TABLE_HEIGHT = 280;
const byPlace = (_: unknown, at: number) => at;

export function ImportHeatFlux() {
  const { id, flush, study, editStudy } = usePlant();
  return (
    <TableImport<Schema<"HeatFluxPreview">>
      title="Import heat flux"
      hint="A matrix with ids along its top and down its side, or rows of source, target and flux"
      template="heat-flux"
      units={["kW/m2", "W/m2", "Btu/h/ft2"]}
      plant={{ id, flush }}
      replaces={study.plant.heat_flux_kw_m2 ? "the plant's flux table" : undefined}
      read={(body, signal) => unwrap(api.POST("/api/v1/imports/heat-flux", { body, signal }))}
      onImport={({ heat_flux_kw_m2 }) => editStudy((old) => ({ ...old, plant: { ...old.plant, heat_flux_kw_m2 } }))}
    >
      {({ heat_flux_kw_m2 }) => {
        const pairs = Object.entries(heat_flux_kw_m2 ?? {}).flatMap(([source, targets]) =>
          Object.entries(targets).map(([target, flux]) => ({ source, target, flux })),
        );
        return (
          <>
            <p>{count(pairs.length, "pair")}, the hottest first.</p>
            <Table
              caption="Heat flux"
              maxHeight={TABLE_HEIGHT}
              rows={pairs.sort((one, other) => other.flux - one.flux)}
              first={MOST_ROWS}
              rowKey={byPlace}
              columns={[
                { header: "Fire at", cell: (pair) => pair.source, sortBy: (pair) => pair.source },
                { header: "Heats", cell: (pair) => pair.target, sortBy: (pair) => pair.target },
                {
                  header: withUnit("Flux", "kW/m²"),
                  numeric: true,
                  cell: (pair) => formatIn(pair.flux, "kW/m²"),
                  sortBy: (pair) => pair.flux,
                },
              ]}
            />
          </>
        );
      }}
    </TableImport>
  );
}

export function ImportWindRose() {
  const { study, editStudy } = usePlant();

  function take({ day_rose, night_rose }: Schema<"WindRosePreview">) {
    const roses = { day_rose, night_rose: night_rose ?? undefined, wind_from_deg: undefined };
    editStudy((old) => ({ ...old, weather: { ...old.weather, ...roses } }));
  }

  return (
    <TableImport<Schema<"WindRosePreview">>
      title="Import a wind rose"
      hint="Rows of direction, speed and frequency, or directions by speed classes"
      template="wind-rose"
      units={["m/s", "km/h", "kn", "mph", "ft/s"]}
      replaces={study.weather?.day_rose ? "the plant's wind roses" : undefined}
      read={(body, signal) => unwrap(api.POST("/api/v1/imports/wind-rose", { body, signal }))}
      onImport={take}
    >
      {({ day_rose, night_rose, assumptions }, { options, onChange }) => {
        const roses = night_rose ? { Day: day_rose, Night: night_rose } : { "Day and night": day_rose };
        const winds = Object.entries(roses).flatMap(([period, rose]: [string, typeof day_rose]) => {
          const total = (rose ?? []).reduce((sum, wind) => sum + wind.frequency, 0);
          return (rose ?? []).map((wind) => ({ ...wind, period, share: wind.frequency / total }));
        });
        return (
          <>
            <Table
              caption="Winds"
              maxHeight={TABLE_HEIGHT}
              rows={winds}
              rowKey={byPlace}
              columns={[
                { header: "Period", cell: (wind) => wind.period },
                {
                  header: "Blows from",
                  numeric: true,
                  cell: (wind) => (wind.speed_m_s ? `${wind.from_deg}°` : "calm"),
                },
                { header: withUnit("Speed", "m/s"), numeric: true, cell: (wind) => formatIn(wind.speed_m_s, "m/s") },
                { header: "Stability", cell: (wind) => wind.stability },
                { header: "Share of the time", numeric: true, cell: (wind) => formatPercent(wind.share) },
              ]}
            />
            {(options.direction === "to" || assumptions?.some(({ field }) => field === "direction")) && (
              <CheckField
                label="The file gives where the wind blows to"
                checked={options.direction === "to"}
                onChange={(to) => onChange({ ...options, direction: to ? "to" : undefined })}
              />
            )}
          </>
        );
      }}
    </TableImport>
  );
}

type Places = NonNullable<Plant["population"]>;

export function ImportPopulation() {
  const { id, flush, study, editStudy } = usePlant();
  const present = study.plant.population?.length;
  return (
    <TableImport<Schema<"PopulationPreview">>
      title="Import people"
      hint="A table or map of places, each with its position and its number of people"
      template="population"
      plant={{ id, flush }}
      replaces={present ? `the plant's ${count(present, "place")} with people` : undefined}
      read={(body, signal) => unwrap(api.POST("/api/v1/imports/population", { body, signal }))}
      onImport={({ population }) =>
        editStudy((old) => ({ ...old, plant: { ...old.plant, population: population as Places } }))
      }
    >
      {({ population }) => (
        <Table
          caption="People"
          maxHeight={TABLE_HEIGHT}
          rows={population as Places}
          rowKey={byPlace}
          columns={[
            { header: "Place", cell: (place) => place.name, sortBy: (place) => place.name },
            {
              header: withUnit("East", "m"),
              numeric: true,
              cell: (place) => (place.x_m == null ? "an area" : formatIn(place.x_m, "m")),
            },
            {
              header: withUnit("North", "m"),
              numeric: true,
              cell: (place) => place.y_m != null && formatIn(place.y_m, "m"),
            },
            {
              header: "By day",
              numeric: true,
              cell: (place) => formatNumber(place.people_day),
              sortBy: (place) => place.people_day,
            },
            {
              header: "By night",
              numeric: true,
              cell: (place) => formatNumber(place.people_night ?? place.people_day),
            },
          ]}
        />
      )}
    </TableImport>
  );
}
