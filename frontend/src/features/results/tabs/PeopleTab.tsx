import { useParams } from "react-router";
import type { Schema } from "../../../api/types";
import { Chart, type Series } from "../../../charts";
import { inWords } from "../../../domain/results/figures";
import { measuredColumn } from "../../../domain/results/Measured";
import { COLOURS } from "../../../domain/results/palette";
import { useFindings } from "../../../domain/results/queries";
import { contoursOf, riskInWords } from "../../../domain/results/risk";
import { ShortTable } from "../../../domain/results/ShortTable";
import { occasionHeading } from "../../../domain/results/wording";
import { formatRange } from "../../../domain/runs/ranges";
import { Disclosure, NumberField, Section, Stat, Table } from "../../../ui";
import { MAP_COLOURS } from "../../../ui/colours";
import { formatNumber, formatPercent, formatRate } from "../../../ui/format";
import { riskMapOf, type TabProps, type View } from "../common/view";
import { usePeopleVerdict } from "../common/usePeopleVerdict";
import { PeopleVerdict } from "./PeopleVerdict";

const M2_PER_HECTARE = 10_000;

type Doubt = { ranges?: Schema<"Ranges"> | null };

function NamedPoints({ points, view, ranges }: { points: Schema<"PointRisk">[]; view: View } & Doubt) {
  const chosen = points.find(({ x_m, y_m }) => x_m === view.point?.[0] && y_m === view.point[1]);
  const rangeAt = (point: Schema<"PointRisk">) => {
    const found = ranges?.points?.[points.indexOf(point)];
    return found && formatRange(found.risk, formatRate);
  };
  const mainCause = ([cause]: Schema<"RiskCause">[]) =>
    cause ? `${inWords(cause.effect)} at ${cause.item} (${formatPercent(cause.share)})` : "–";
  return (
    <Section title="Named points" hint="A click lists all that causes a point's risk.">
      <ShortTable
        caption="Risk at named points"
        rows={points}
        rowKey={({ name }) => name}
        selectedKey={chosen?.name}
        onRowClick={({ x_m, y_m }) => view.change({ point: `${x_m}_${y_m}`, layers: undefined })}
        columns={[
          { header: "Point", cell: ({ name }) => name, sortBy: ({ name }) => name },
          measuredColumn<Schema<"PointRisk">>("Risk", ({ risk }) => risk, formatRate),
          ...(ranges?.points ? [{ header: "Its range", numeric: true, cell: rangeAt }] : []),
          { header: "Largest cause", cell: ({ causes }) => mainCause(causes) },
        ]}
      />
      {chosen && chosen.causes.length > 0 && (
        <ShortTable
          caption={`Causes of the risk at ${chosen.name}`}
          first={6}
          rows={chosen.causes}
          rowKey={(_, at) => at}
          columns={[
            {
              header: `Cause at ${chosen.name}`,
              cell: ({ effect }) => inWords(effect),
              sortBy: ({ effect }) => inWords(effect),
            },
            { header: "Item", cell: ({ item }) => item, sortBy: ({ item }) => item },
            { header: "Share", numeric: true, cell: ({ share }) => formatPercent(share) },
          ]}
        />
      )}
    </Section>
  );
}

/** A logarithmic axis has no zero, so there the band runs off its foot. */
function fnBand({ deaths, frequency: { p5, p95 } }: Schema<"FnBand">): Series {
  const foot = Math.min(...[...p5, ...p95].filter((each) => each > 0));
  const [low, high] = [p5.map((each) => each || foot), p95.map((each) => each || foot)];
  return { kind: "band", name: "Range, P5 to P95", x: deaths, low, high, colour: COLOURS.harm };
}

function criterionLine({ label, deaths, frequency }: Schema<"CriterionLine">, at: number): Series {
  return { kind: "line", name: label, x: deaths, y: frequency, dash: at ? "dot" : "dash", colour: MAP_COLOURS.ink };
}

type SocietyProps = Pick<Schema<"People">, "fn_curve" | "deaths"> & { annual: boolean } & Doubt;

function Society({ fn_curve, deaths, annual, ranges }: SocietyProps) {
  const band = ranges?.fn_curve;
  const { runId = "" } = useParams();
  const headline = useFindings(runId).data?.headlines.find(({ key }) => key === "deaths");
  const lines = usePeopleVerdict().verdict?.fn_lines ?? [];
  if (!fn_curve || !deaths)
    return <p className="muted">Draw populated areas in the layout to get the F-N curve and the expected deaths.</p>;
  return (
    <>
      {headline && (
        <Stat
          label={headline.label}
          value={headline.range ?? headline.value}
          detail={headline.range ? `about ${headline.value}, ${headline.detail}` : headline.detail}
        />
      )}
      {fn_curve.deaths.length === 0 ? (
        <p className="muted">
          No sampled accident is expected to kill a whole person or more, so there is no F-N curve.
        </p>
      ) : (
        <Chart
          title="F-N curve"
          x={{ title: "Deaths, N", log: true, range: [0.9, Math.max(10, 1.3 * fn_curve.deaths.at(-1)!)] }}
          y={{
            title: annual ? "Annual frequency of N or more" : "Chance of N or more",
            log: true,
            ticks: "power",
            format: formatRate,
          }}
          series={[
            ...(band ? [fnBand(band)] : []),
            ...lines.map(criterionLine),
            {
              kind: "line",
              name: "This plant",
              x: fn_curve.deaths,
              y: fn_curve.frequency,
              step: "before",
              markers: fn_curve.deaths.length < 12,
              colour: COLOURS.harm,
            },
          ]}
        />
      )}
    </>
  );
}

export function PeopleTab({ view, ...outcome }: TabProps) {
  const { results } = outcome;
  const map = riskMapOf(results)!;
  const annual = Boolean(results.annual);
  const contours = contoursOf(map);
  const [x_m, y_m] = view.point ?? [];
  const moveTo = (x = 0, y = 0) => view.change({ point: `${x}_${y}`, layers: undefined });
  return (
    <>
      <PeopleVerdict canJudge={annual} inFull />
      <Section
        title="Individual risk"
        hint={`${annual ? "The chance of death in a year" : `${occasionHeading(outcome)}: the chance of death`} for someone who is always there, outdoors. Click the map to read it anywhere.`}
      >
        {contours.length === 0 ? (
          <p className="muted">The risk stays below the lowest contour everywhere.</p>
        ) : (
          <Table
            caption="Risk contours"
            rows={contours}
            rowKey={({ level }) => level}
            columns={[
              { header: "Contour", cell: ({ level }) => `${formatRate(level)}${annual ? " a year" : ""}` },
              { header: "That is", cell: ({ level }) => `1 in ${formatNumber(1 / level)}` },
              {
                header: "Area inside",
                numeric: true,
                cell: ({ area_m2 }) => `${formatNumber(area_m2 / M2_PER_HECTARE, 2)} ha`,
              },
            ]}
          />
        )}
        <Disclosure title="Read the risk at typed coordinates">
          <div className="grid-2">
            <NumberField label="East of the origin" unit="m" value={x_m} onChange={(x) => moveTo(x, y_m)} />
            <NumberField label="North of the origin" unit="m" value={y_m} onChange={(y) => moveTo(x_m, y)} />
          </div>
          <p role="status">{view.point && riskInWords(map, view.point, annual)}</p>
        </Disclosure>
      </Section>
      {map.points.length > 0 && <NamedPoints points={map.points} ranges={results.uncertainty} view={view} />}
      <Section title="Societal risk">
        <Society {...(results.annual ?? results.people)} annual={annual} ranges={results.uncertainty} />
      </Section>
    </>
  );
}
