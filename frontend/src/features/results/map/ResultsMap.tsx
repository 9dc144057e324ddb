import { Flame, Radar, Spline, X, Zap, type LucideIcon } from "lucide-react";
import { useMemo } from "react";
import { Sign } from "../../../domain/overlays/Signs";
import { WindSock } from "../../../domain/overlays/WindSock";
import { marginAround, ZoneKey, ZoneLayers } from "../../../domain/zones/ZoneLayers";
import { Legend, MapMarker, PlantMap, RampLegend, type MapClick } from "../../../map";
import { FitTo } from "../../../map/FitTo";
import { footprintsOf } from "../../../map/footprints";
import { Button, CheckField, Failed, IconButton, SelectField } from "../../../ui";

import { Arrows } from "../../../domain/overlays/Arrows";
import {
  byLevel,
  byMeasure,
  byReach,
  causesOf,
  likelyLinks,
  measuresOf,
  RAMP,
} from "../../../domain/overlays/colouring";
import { useReplay } from "../../../domain/results/queries";
import { occasionHeading } from "../../../domain/results/wording";
import { formatPercent } from "../../../ui/format";
import { riskMapOf, type Layer, type TabProps } from "../common/view";
import { ItemCard } from "./ItemCard";
import { RiskLayer, RiskLegend } from "./RiskLayer";
import { useReach } from "./useReach";

// Of the plant's height, left free below it.
const ROOM_FOR_LEGEND = 0.25;

const LAYERS: { layer: Layer; label: string; title: string; icon: LucideIcon }[] = [
  { layer: "arrows", label: "Spread", title: "Who damages or ignites whom", icon: Spline },
  { layer: "heat", label: "Heat", title: "Heat-radiation zones", icon: Flame },
  { layer: "blast", label: "Blast", title: "Overpressure zones", icon: Zap },
  { layer: "risk", label: "Risk", title: "Individual-risk contours", icon: Radar },
];

function LayerButtons({ results, study, view, busy }: TabProps & { busy: boolean }) {
  const happens = (key: "fire" | "explosion") => Object.values(results.equipment).some((item) => item[key].mean > 0);
  const offered = {
    arrows: results.links?.length,
    heat: happens("fire"),
    blast: happens("explosion") || study.trigger.kind === "blast",
    risk: riskMapOf(results),
  };
  function toggle(layer: Layer) {
    // Zones and contours cover the same ground, so one gives way to the other.
    const kept = view.layers.filter((other) => other !== layer && (layer === "arrows" || other === "arrows"));
    view.change({ layers: (view.layers.includes(layer) ? kept : [...kept, layer]).join("_") });
  }
  const buttons = LAYERS.filter(({ layer }) => offered[layer]);
  if (buttons.length === 0) return null;
  return (
    <div className="map-card layer-buttons" role="group" aria-label="Map layers" aria-busy={busy}>
      {buttons.map(({ layer, label, title, icon }) => (
        <Button
          key={layer}
          variant="quiet"
          {...{ title, icon }}
          aria-pressed={view.layers.includes(layer)}
          onClick={() => toggle(layer)}
        >
          {label}
        </Button>
      ))}
    </div>
  );
}

export function ResultsMap({ runId, ...props }: TabProps & { runId: string }) {
  const { results, study, view } = props;
  const { plant } = study;
  const footprints = useMemo(() => footprintsOf(plant.equipment, results.assumptions), [plant, results]);
  const measures = useMemo(() => measuresOf(results), [results]);
  const measure = measures.find(({ value }) => value === view.colour) ?? measures[0]!;
  const shades = useMemo(() => byMeasure(results, measure), [results, measure]);
  const timeline = useReplay(runId, view.sample).data;
  const chain = useMemo(() => timeline && { ...byLevel(timeline), arrows: causesOf(timeline.events) }, [timeline]);
  const group = useMemo(() => view.group && byReach(results.chain_groups!, view.group), [results, view.group]);
  const opened = chain ?? group;
  const links = useMemo(() => likelyLinks(results.links ?? [], view.item), [results, view.item]);
  const selected = useMemo(() => (view.item === undefined ? [] : [view.item]), [view.item]);
  const reach = useReach(props, !opened);
  const riskMap = !opened && view.layers.includes("risk") ? riskMapOf(results) : undefined;
  const showsLinks = !opened && view.layers.includes("arrows") && links.arrows.length > 0;
  const annual = Boolean(results.annual);
  const burns = Object.values(results.equipment).some(({ fire }) => fire.mean > 0);

  function pick({ id, point }: MapClick) {
    view.change(
      riskMap ? { point: point.map((metres) => metres.toFixed(1)).join("_"), item: undefined } : { item: id },
    );
  }

  const toolbar = (
    <>
      {!opened && (
        <>
          <div className="map-card colour-choice">
            <SelectField
              hideLabel
              label="Colour the tanks by"
              options={measures}
              value={measure.value}
              onChange={(colour) => view.change({ colour })}
            />
          </div>
          <LayerButtons {...props} busy={reach.isBehind} />
        </>
      )}
      {reach.error && <Failed title="The zones could not be drawn" error={reach.error} retry={reach.retry} />}
      {view.item !== undefined && (
        <div className="map-row">
          <section className="map-card chosen-item" aria-label="Chosen item">
            <ItemCard id={view.item} results={results} study={study} />
            <IconButton label="Close the item" icon={X} onClick={() => view.change({ item: undefined })} />
          </section>
        </div>
      )}
    </>
  );

  const legend = chain ? (
    <Legend title="This chain" items={chain.legend} />
  ) : group ? (
    <>
      <Legend items={[{ colour: group.startColour, shape: "circle", label: `Starts in ${view.group!.start}` }]} />
      {view.group!.leaves.mean > 0 && (
        <div className="legend">
          <RampLegend title="Bund reached, of the times it spreads" ramp={RAMP} labels={group.labels} />
          {view.group!.farther.mean > 0 && (
            <span className="muted">Only the 16 nearest are coloured. It also goes farther.</span>
          )}
        </div>
      )}
    </>
  ) : (
    <>
      <div className="legend">
        <RampLegend title={measure.label} ramp={RAMP} labels={shades.labels} />
        {!(measure.value === "loss" && annual) && (
          <span className="muted">{measure.scale?.occasion ?? occasionHeading(props)}</span>
        )}
        {showsLinks && (
          <span className="legend-item">
            <span className="legend-arrow" aria-hidden>
              →
            </span>
            {view.item === undefined ? "Each item's likeliest cause" : `Spread to and from ${view.item}`}, up to{" "}
            {formatPercent(links.heaviest)}
          </span>
        )}
      </div>
      {reach.answer && (
        <div className={reach.isBehind ? "legend behind" : "legend"}>
          <div className="spread">
            <strong>{reach.condition}</strong>
            {reach.hasOthers && (
              <CheckField
                label="All items"
                checked={view.everyItem}
                onChange={(all) => view.change({ zones: all ? "all" : undefined })}
              />
            )}
          </div>
          <ZoneKey answer={reach.answer} faint />
          <WindSock {...reach.answer.wind} />
        </div>
      )}
      {riskMap && <RiskLegend map={riskMap} annual={annual} />}
    </>
  );

  const site = useMemo(() => {
    const [[west, south], northEast] = marginAround(footprints, burns ? 40 : 10);
    return [[west, south - ROOM_FOR_LEGEND * (northEast[1] - south)], northEast];
  }, [footprints, burns]);
  const grid = riskMap && [0, -1].map((end) => [riskMap.x_m.at(end)!, riskMap.y_m.at(end)!]);
  return (
    <PlantMap
      label="Map of the results. The Damage tab has the same figures as a table."
      {...{ plant, toolbar, legend, selected }}
      assumptions={results.assumptions}
      colours={(opened ?? shades).colours}
      captions={riskMap ? undefined : (opened ?? shades).captions}
      include={grid ?? site}
      onClick={pick}
      tooltip={(id) => id !== view.item && <ItemCard id={id} results={results} study={study} />}
    >
      {study.trigger.kind === "blast" && (
        <MapMarker at={[study.trigger.x_m, study.trigger.y_m]}>
          <span role="img" aria-label="The blast">
            <Sign state="exploded" />
          </span>
        </MapMarker>
      )}
      <FitTo points={grid ?? site} whenever={Boolean(grid)} />
      {reach.answer && <ZoneLayers answer={reach.answer} faint outlined={!view.everyItem} />}
      {riskMap && <RiskLayer map={riskMap} annual={annual} inDegrees={Boolean(plant.origin)} view={view} />}
      {(chain || showsLinks) && <Arrows arrows={(chain ?? links).arrows} footprints={footprints} />}
    </PlantMap>
  );
}
