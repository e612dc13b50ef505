using FdDas.Experiments;
using FdDas.Plots;

namespace FdDas.Figures;

/// <summary>A figure before it is run: its studies, and how their results become a chart and a table.</summary>
internal sealed record FigureRecipe(string Name, IReadOnlyList<Study> Studies, Func<IReadOnlyList<StudyResults>, (Chart Chart, Table Table)> Draw);

/// <summary>A finished figure. <paramref name="Failure"/> is the cause of its first failed drop, if any failed.</summary>
internal sealed record Figure(string Name, string Title, string Svg, Table Table, string? Failure);
