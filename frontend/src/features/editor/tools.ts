import {
  CirclePlus,
  Fence,
  Grid3x3,
  House,
  MapPin,
  MousePointer2,
  Ruler,
  SquareDashed,
  Users,
  type LucideIcon,
} from "lucide-react";
import type { ShapeKind } from "../../domain/plant/shapes";

export interface Tool {
  label: string;
  /** Shown beside the icon where there is room. */
  word: string;
  icon: LucideIcon;
  /** What to do, shown while the tool is in hand. */
  help?: string;
  /** One click places a point; several draw an outline or a line. */
  takes?: "point" | "outline" | "line";
  makes?: ShapeKind | "tank";
}

const CORNERS = "Click each corner, then the first again.";

export const SELECT: Tool = { label: "Select and move", word: "Select", icon: MousePointer2 };

export const TOOLS: Tool[] = [
  SELECT,
  {
    label: "Add a tank",
    word: "Tank",
    icon: CirclePlus,
    takes: "point",
    makes: "tank",
    help: "Click where the tank stands.",
  },
  {
    label: "Draw a bund (dike)",
    word: "Bund",
    icon: SquareDashed,
    takes: "outline",
    makes: "bund",
    help: `${CORNERS} The tanks inside will share the bund.`,
  },
  {
    label: "Draw the fence",
    word: "Fence",
    icon: Fence,
    takes: "outline",
    makes: "fence",
    help: `${CORNERS} It replaces any earlier fence.`,
  },
  {
    label: "Draw a populated area",
    word: "Populated area",
    icon: Users,
    takes: "outline",
    makes: "people",
    help: CORNERS,
  },
  {
    label: "Add an occupied building",
    word: "Building",
    icon: House,
    takes: "point",
    makes: "people",
    help: "Click where the people are.",
  },
  {
    label: "Draw a congested area",
    word: "Congested",
    icon: Grid3x3,
    takes: "outline",
    makes: "congestion",
    help: `${CORNERS} A cloud that burns among its pipes or plant explodes.`,
  },
  {
    label: "Add a risk point",
    word: "Risk point",
    icon: MapPin,
    takes: "point",
    makes: "point",
    help: "Click a place whose risk you want reported.",
  },
  { label: "Measure", word: "Measure", icon: Ruler, takes: "line", help: "Click two or more points." },
];
