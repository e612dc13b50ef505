<!-- The compiler keeps an assembly's Main, and with it every command. -->
<linker>
  <assembly fullname="fddas">
    <type fullname="FdDas.Cli.Program">
      <method signature="System.Int32 Main(System.String[])" body="remove" />
    </type>
  </assembly>
</linker>
