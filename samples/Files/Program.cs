// Files from C#: a deck's beam goes half-way and is saved as openPMD, and that file is the beam of a second run.
using Worldline;
using Worldline.Gpu;
using Worldline.IO;

string deckPath = args is [string given] ? given : "samples/decks/collision.toml";
string beamPath = Path.GetTempFileName();
var tracker = new Tracker();

Problem first = Deck.Load(deckPath, "beam.count=1000", "stop.time=0 fs").Problem;
FinalFile.WriteOpenPmd(beamPath, first, tracker.Track(first).Particles);

Problem second = first with { Beam = new Beam { Particles = BeamFile.Open(beamPath) }, Stop = new Stop() };
Summary summary = tracker.Track(second).Summary;

Console.WriteLine($"Mean γ is {summary.Before.MeanGamma:F1} half-way, and {summary.MeanGamma:F1} at the end.");
File.Delete(beamPath);
