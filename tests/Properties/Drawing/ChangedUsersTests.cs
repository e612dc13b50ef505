namespace FdDas.Properties;

public sealed class ChangedUsersTests
{
    private static readonly PaperNetwork Network = SmallStudies.Network with { DownlinkUsers = 3, UplinkUsers = 2 };
    private static readonly Scenario Drop = Network.Draw(1).ThrowIfFail();

    /// <summary>
    /// A further user leaves the other channels as they were, so the smaller network is the reference.
    /// </summary>
    [Fact]
    public void WithoutItsLastUsersADropIsThatOfASmallerNetwork()
    {
        var eased = Drop.Downlink.Users.RemoveAt(2).Map(user => user with { MinSinr = new(3) });
        var smaller = Drop.With(
            downlink: Drop.Downlink with { Users = eased },
            uplink: Drop.Uplink with { Users = Drop.Uplink.Users.RemoveAt(1) });
        var drawn = (Network with { DownlinkUsers = 2, UplinkUsers = 1, DownlinkSinr = new(3) }).Draw(1);
        Assert.Equal(ScenarioFile.ToJson(drawn.ThrowIfFail()), ScenarioFile.ToJson(smaller.ThrowIfFail()));
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(1, 2, 0)]
    public void CrossChannelsAndPositionsFollowTheirUsers(params int[] kept)
    {
        var users = kept.Select(k => Drop.Downlink.Users[k]).ToArr();
        var changed = Drop.With(downlink: Drop.Downlink with { Users = users }).ThrowIfFail();
        Assert.Equal(kept.Select(k => Drop.CrossChannel[1][k]), changed.CrossChannel[1]);
        Assert.Equal(
            kept.Select(k => Drop.Positions.Single().DownlinkUsers[k]), changed.Positions.Single().DownlinkUsers);
    }

    [Fact]
    public void NewChannelsForTheSameUsersKeepTheRest()
    {
        var users = Drop.Uplink.Users.Map(user => user with { Channel = user.Channel.Map(entry => 2 * entry) });
        var changed = Drop.With(uplink: Drop.Uplink with { Users = users }).ThrowIfFail();
        Assert.True(changed.CrossChannel == Drop.CrossChannel && changed.Positions == Drop.Positions);
    }

    [Fact]
    public void ANewUserNeedsACrossChannelAndHasNoPosition()
    {
        var more = Drop.Uplink with { Users = Drop.Uplink.Users.Add(Drop.Uplink.Users[0]) };
        Assert.StartsWith(
            "$.crossChannel: has 2 rows", Drop.With(uplink: more).ToEff().Refusal(), StringComparison.Ordinal);
        Assert.True(Drop.With(uplink: more, crossChannel: Drop.CrossChannel.Add(Drop.CrossChannel[0]))
            .ThrowIfFail().Positions.IsNone);
    }
}
